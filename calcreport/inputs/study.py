"""Makes the variants of a beam that a [study] asks for."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

from calcreport.beam.job import Job
from calcreport.errors import InputError
from calcreport.inputs.faults import MOST_SHOWN, Faults, entry, folded, suggestion
from calcreport.inputs.fields import NUMBER, quantity
from calcreport.inputs.listing import listed_inputs
from calcreport.inputs.reader import Tables, read_tables
from calcreport.units.unit import Typed

_SPRINGS = ("stiffness", "compliance", "rotational_stiffness")
_VARIABLE = ("beam", "material", "section", "loads", "combinations", "checks")


@dataclass(frozen=True)
class Variant:
    value: Typed | str  # "rigid" and "free" stay words
    job: Job


def read_variants(tables: Tables, faults: Faults) -> tuple[Variant, ...]:
    if tables.study is None:
        return ()
    study, variants = tables.study, []
    if not study.vary or not study.values:
        faults.add(("study",), "needs at least one key in vary and one entry in values")
    for index, value in enumerate(study.values):
        data = copy.deepcopy({name: table for name, table in faults.data.items() if folded(name) != "study"})
        keys = []
        for position, dotted in enumerate(study.vary):
            try:
                keys.append(_assign(data, dotted.split("."), value, tables))
            except InputError as error:
                faults.add(("study", "vary", position), f'"{dotted}" {error}')
        if len(keys) < len(study.vary) or not keys or len(faults.found) > MOST_SHOWN:
            break
        inner = Faults("", "", data)
        try:
            varied = read_tables(inner)
        except InputError as error:
            reason = str(error).splitlines()[0].removeprefix(": ")
            faults.add(("study", "values", index), f'with "{value}", {reason}')
            continue
        if folded(value) in ("rigid", "free") and all(key.endswith(_SPRINGS) for key in keys):
            variants.append(Variant(folded(value), varied.job))
            continue
        inputs = {folded(key): v for key, v in listed_inputs(varied).items() if isinstance(v, Typed)}
        numbers = [_typed_value(key, value, inputs) for key in keys]
        if None in numbers:
            faults.add(
                ("study", "vary", numbers.index(None)),
                "is not a numeric input; name a length, load or property",
            )
            break
        variants.append(Variant(cast(Typed, numbers[0]), varied.job))
    faults.raise_any()
    return tuple(variants)


def _typed_value(key: str, value: str, inputs: Mapping[str, Typed]) -> Typed | None:
    """`value` as it was read for `key`; None if that input is no number."""
    if key.split(".")[:3:2] == ["combinations", "factors"]:  # the listing has these sorted into pairs
        return quantity(value, NUMBER)
    if key in inputs:
        return inputs[key]
    return next((found for name, found in inputs.items() if f"{name}.".startswith(f"{key}.")), None)


def _assign(data: dict[str, Any], path: list[str], value: str, tables: Tables) -> str:
    """Set one input. Returns its key in the listing of inputs."""
    names, words = tables.job.beam.names, [folded(word) for word in path]
    if words[0] not in _VARIABLE:
        raise InputError(f"names no input that can vary; {suggestion(path[0], _VARIABLE, 'tables')}")
    if words[:2] == ["beam", "supports"]:
        nodes = {name.lower(): i for i, name in enumerate(names)} | {str(i + 1): i for i in range(len(names))}
        if len(words) != 4 or words[2] not in nodes or words[3] not in _SPRINGS:
            raise InputError(
                f'names no spring; write it like "beam.supports.B.stiffness", with A to {names[-1]}'
            )
        node, beam = nodes[words[2]], entry(data, "beam")
        supports = beam.setdefault(_spelt(beam, "supports") or "supports", ["pin"] * len(names))
        supports[node] = _with_spring(supports[node], words[3], value)
        return folded(f"beam.supports.{names[node]}.{words[3]}")
    if words[0] in ("material", "section"):
        return _assign_property(data, words, value, len(names) - 1)
    holder: Any = data
    for depth, word in enumerate(path):
        key = _key(holder, word)
        if depth == len(path) - 1:
            if isinstance(holder[key], Mapping):
                raise InputError(f"is a table; add one of its keys: {', '.join(holder[key])}")
            whole_list = isinstance(holder[key], list) and words[0] == "beam"
            holder[key] = [value] * len(holder[key]) if whole_list else value
        elif words[0] == "beam" and isinstance(holder[key], str):
            holder[key] = [holder[key]]
        holder = holder[key]
    return ".".join(words)


def _assign_property(data: dict[str, Any], words: list[str], value: str, count: int) -> str:
    """`section.h` for every span that has it; `section.h.2` or `section.2.h` for one."""
    numbers, keys = [w for w in words[1:] if w.isdecimal()], [w for w in words[1:] if not w.isdecimal()]
    if len(keys) != 1 or len(numbers) > 1 or not all(1 <= int(number) <= count for number in numbers):
        raise InputError(
            f'names no property; write it like "section.h", or "section.h.2" for a span from 1 to {count}'
        )
    given = entry(data, words[0])
    tables = given if isinstance(given, list) else [given]
    changed = False
    for table in tables:
        spans = entry(table, "span") or list(range(1, count + 1))
        spans = spans if isinstance(spans, list) else [spans]
        if key := _spelt(table, keys[0]):
            old = table[key] if isinstance(table[key], list) else [table[key]] * len(spans)
            chosen = [not numbers or span == int(numbers[0]) for span in spans]
            table[key] = [value if hit else kept for hit, kept in zip(chosen, old)]
            changed |= any(chosen)
    if not changed:
        raise InputError(f"is not given in this file; {suggestion(keys[0], tables[0], 'keys there')}")
    return ".".join([words[0], *keys, *numbers])


def _spelt(table: Mapping[str, Any], word: str) -> str | None:
    return word if word in table else next((key for key in table if folded(key) == folded(word)), None)


def _key(holder: Any, word: str) -> str | int:
    if isinstance(holder, list):
        if word.isdecimal() and 1 <= int(word) <= len(holder):
            return int(word) - 1
        raise InputError(f'has "{word}" where a number from 1 to {len(holder)} belongs')
    if not isinstance(holder, Mapping):
        raise InputError(f'goes on past a single value; remove ".{word}"')
    if (key := _spelt(holder, word)) is None:
        raise InputError(f"is not given in this file; {suggestion(word, holder, 'keys there')}")
    return key


def _with_spring(given: Any, key: str, value: str) -> dict[str, Any]:
    support = {"type": given} if isinstance(given, str) else {folded(k): v for k, v in given.items()}
    kind, word = folded(support["type"]), folded(value)
    if key == "rotational_stiffness":
        support.pop(key, None)
        kind = {"fixed": "pin", "guided": "free"}.get(kind, kind)
        if word == "rigid" and kind == "spring":
            raise InputError('cannot be "rigid" on a vertical spring; use a large stiffness')
        if word == "rigid":
            return {"type": "guided" if kind == "free" else "fixed"}
        return support | {"type": kind} | ({} if word == "free" else {key: value})
    if kind in ("fixed", "guided"):
        raise InputError(f'is on a {kind} node; make that a "spring", with a rotational_stiffness if need be')
    kept = {name: v for name, v in support.items() if name == "rotational_stiffness"}
    if word in ("rigid", "free"):
        return kept | {"type": "pin" if word == "rigid" else "free"}
    return kept | {"type": "spring", key: value}
