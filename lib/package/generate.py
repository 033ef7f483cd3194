#!/usr/bin/env python3
"""Prints the declarations of the C headers in another language.

    generate.py python|fortran FOLDER-OF-HEADERS

C does not say whether a pointer is to one value or to many, or whether it may be NULL. Both are
read from its @param comment: an array's gives a shape, and an optional one's allows NULL.
"""
from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

NOTICE = "Made from the C headers by `make bindings`. Do not edit."
COMMENT = re.compile(r"/\*\*.*?\*/", re.S)
NUMBERS = {"int": "integer(c_int)", "size_t": "integer(c_size_t)",
           "uint64_t": "integer(c_int64_t)", "double": "real(c_double)"}


@dataclass
class Parameter:
    name: str
    type: str  # as in C, with " []" in place of the last "*" of an array
    optional: bool


@dataclass
class Function:
    name: str
    result: str
    parameters: list[Parameter]


@dataclass
class Interface:
    constants: dict[str, str] = field(default_factory=dict)
    enums: dict[str, dict[str, str]] = field(default_factory=dict)
    callbacks: list[Function] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)


def read_parameter(text: str, comment: str, in_callback: bool) -> Parameter:
    name = re.findall(r"\w+", text)[-1]
    c_type = text.strip()[:-len(name)].strip()
    about = "".join(re.findall(rf"@param(?:\[\S+\])? {name}\b([^@]*)", comment))
    many = re.search(r"[Ss]hape|`\[", about) or in_callback or c_type.startswith("const")
    if (c_type.endswith("double *") and many) or (c_type.endswith("*") and "`[count]`" in about):
        c_type = c_type[:-1].strip() + " []"
    optional = re.search(r"(be|or|is) NULL|NULL for", re.sub(r"[\s*]+", " ", about))
    outputs_optional = "Each output may be NULL" in comment and "Receives" in about
    return Parameter(name, c_type, bool(optional or outputs_optional))


def read_header(text: str, into: Interface) -> None:
    """Adds a header's declarations, and stops at one that it does not understand."""
    text = re.sub(r"/\*(?!\*[^<]).*?\*/", "", text, flags=re.S)
    into.constants.update(re.findall(r'^#define (TAHO_\w+) +([-\d"].*?) *$', text, flags=re.M))
    text = re.sub(r'^(#.*|extern "C" \{|\})$', "", text, flags=re.M)
    text = COMMENT.sub(lambda comment: comment[0].replace(";", ","), text)
    for statement in text.split(";")[:-1]:
        comment = "".join(COMMENT.findall(statement)[-1:])
        code = " ".join(COMMENT.sub("", statement).split()) + ";"
        callback = re.fullmatch(r"typedef (\w+) \(\*(\w+)\)\((.*)\);", code)
        if match := re.fullmatch(r"typedef enum (\w+) \{(.*)\} \1;", code):
            items = (item.partition("=") for item in match[2].split(",") if item.strip())
            into.enums[match[1]] = {name.strip(): str(int(value)) for name, _, value in items}
        elif match := callback or re.fullmatch(r"TAHO_API (.*?) ?(\w+)\((.*)\);", code):
            parameters = [read_parameter(parameter, comment, bool(callback))
                          for parameter in match[3].split(",") if parameter != "void"]
            if all(parameter.type != "MPI_Comm" for parameter in parameters):
                (into.callbacks if callback else into.functions).append(
                    Function(match[2], match[1], parameters))
        elif not re.fullmatch(r"typedef struct (\w+) \1;", code):
            sys.exit(f"generate.py cannot read this declaration: {code}")


def fold(start: str, items: list[str], end: str, indent: int, mark: str = "") -> str:
    """A list with commas, in lines of at most 100 characters that `mark` continues."""
    lines = [start]
    for item in [item + ", " for item in items[:-1]] + ["".join(items[-1:]) + end]:
        if len(lines[-1] + item + mark) > 100:
            lines[-1] = (lines[-1] + mark).rstrip()
            lines.append(" " * indent)
        lines[-1] += item
    return "\n".join(lines)


def python(interface: Interface) -> Iterator[str]:
    yield f'"""{NOTICE}"""\nfrom enum import IntEnum, IntFlag\n'
    for name, value in interface.constants.items():
        yield f"{name.removeprefix('TAHO_')} = {value}"
    for name, members in interface.enums.items():
        bits = len(members) > 2 and all(bin(int(each)).count("1") == 1 for each in members.values())
        base = "IntFlag" if bits else "IntEnum"
        yield f"\n\nclass {name.removeprefix('taho_').title().replace('_', '')}({base}):"
        for member, value in members.items():
            yield f"    {re.sub(f'^({name.upper()}|TAHO)_', '', member)} = {value}"
    yield "\n"
    yield fold("ENUMS = {", [f'"{name}"' for name in interface.enums], "}", 9)
    for table, functions in ("CALLBACKS", interface.callbacks), ("FUNCTIONS", interface.functions):
        yield f"\n{table}: dict[str, tuple[str, dict[str, str]]] = {{"
        for function in functions:
            yield f'    "{function.name}": ("{function.result}", {{'
            yield fold(" " * 8, [f'"{p.name}": "{p.type}"' for p in function.parameters], "}),", 8)
        yield "}"


def fortran_type(c_type: str, interface: Interface) -> str:
    if c_type.endswith("*"):
        return "type(c_ptr)"
    return NUMBERS["int" if c_type in interface.enums or c_type == "MPI_Fint" else c_type]


def fortran_dummy(parameter: Parameter, interface: Interface, in_callback: bool) -> str:
    name, c_type = parameter.name, parameter.type
    optional = ", optional" * parameter.optional
    if c_type.endswith("_fn"):
        return f"procedure({c_type}){optional} :: {name}"
    if c_type == "const char *":
        return f"character(kind=c_char), intent(in){optional} :: {name}(*)"
    target = re.sub(r"^const |(const)? ?(\*|\[\])$", "", c_type)
    if c_type.endswith("[]"):
        intent = "in" if "const" in c_type else "out" if in_callback else "inout"
        return f"{fortran_type(target, interface)}, intent({intent}){optional} :: {name}(*)"
    if c_type.endswith("*") and (target in NUMBERS or target in interface.enums or "*" in target):
        return f"{fortran_type(target, interface)}, intent(out){optional} :: {name}"
    return f"{fortran_type(c_type, interface)}, value :: {name}"


def fortran_procedure(function: Function, interface: Interface) -> Iterator[str]:
    kind = "subroutine" if function.result == "void" else "function"
    names = [parameter.name for parameter in function.parameters]
    yield fold(f"    {kind} {function.name}(", names, ") bind(c)", 8, "&")
    yield "      import"
    for parameter in function.parameters:
        yield "      " + fortran_dummy(parameter, interface, function in interface.callbacks)
    if kind == "function":
        yield f"      {fortran_type(function.result, interface)} :: {function.name}"
    yield f"    end {kind}"


def fortran(interface: Interface) -> Iterator[str]:
    yield FORTRAN_HEAD
    taken = {function.name.upper() for function in interface.functions}
    for name, value in interface.constants.items():
        name = name.replace("TAHO_", "TAHO_MODULE_") if name in taken else name  # case is ignored
        if value.startswith('"'):
            yield f"  character(*), parameter :: {name} = {value}"
        elif re.search("[.e]", value):
            yield f"  real(c_double), parameter :: {name} = {float(value)}_c_double"
        elif int(value) < 2**31:
            yield f"  integer(c_int), parameter :: {name} = {value}"
        else:
            yield f"  integer(c_int64_t), parameter :: {name} = {value}_c_int64_t"
    for name, members in interface.enums.items():
        yield f"\n  enum, bind(c) ! {name}"
        yield from (f"    enumerator :: {member} = {value}" for member, value in members.items())
        yield "  end enum"
    for block, functions in ("abstract ", interface.callbacks), ("", interface.functions):
        yield f"\n  {block}interface"
        yield "\n\n".join("\n".join(fortran_procedure(each, interface)) for each in functions)
        yield "  end interface"
    yield FORTRAN_TAIL


FORTRAN_HEAD = f"""\
! libtaho for Fortran 2018. {NOTICE}
!
! The headers document every name. A handle or a context is a type(c_ptr). An array of C shape
! [m][k][cells] is f(cells, k, m), and indices that the library gives count from 0. Leave out an
! argument for which C takes NULL. End a path with c_null_char, and read text with taho_string.
!
! With threads, a callback may be entered by several at once. Declare it `recursive`, as also what
! it calls, or compile with gfortran's -frecursive: otherwise its large local arrays are static.
module taho
  use, intrinsic :: iso_c_binding
  implicit none
"""

FORTRAN_TAIL = """
contains

  ! A copy of text that the library returned, as in taho_string(taho_last_error()).
  recursive function taho_string(text) result(string)
    type(c_ptr), intent(in) :: text
    character(:), allocatable :: string
    character(kind=c_char), pointer :: letters(:)
    interface
      function strlen(s) bind(c)
        import
        type(c_ptr), value :: s
        integer(c_size_t) :: strlen
      end function
    end interface
    call c_f_pointer(text, letters, [strlen(text)])
    allocate (character(size(letters)) :: string)
    string = transfer(letters, string)
  end function
end module"""


def main() -> None:
    if len(sys.argv) != 3 or sys.argv[1] not in ("python", "fortran"):
        sys.exit(__doc__)
    write = python if sys.argv[1] == "python" else fortran
    interface = Interface()
    for header in sorted(Path(sys.argv[2]).glob("*.h")):
        if header.name != "mpi.h" or write is fortran:
            read_header(header.read_text(encoding="utf-8"), interface)
    if not interface.functions:
        sys.exit(f"generate.py found no functions in {sys.argv[2]}")
    print("\n".join(write(interface)))


if __name__ == "__main__":
    main()
