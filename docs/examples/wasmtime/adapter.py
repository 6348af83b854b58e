"""Lets vdash test Wasmtime, through the Python package `wasmtime`.

    pip install wasmtime
    vdash fuzz --against 'oracle:python3 adapter.py'

Each argument sets a field of wasmtime.Config, as in `adapter.py cranelift_opt_level=none wasm_gc=false`.

Only i32 and i64 values cross into Python. vdash notices that, and reaches the other types through a module of its
own, so the package never has to convert a vector, a GC reference or the bits of a NaN.
"""

import base64
import json
import sys

import wasmtime

# The parts of WebAssembly 3.0 that some releases leave off by default.
FEATURES = [
    "wasm_tail_call",
    "wasm_multi_memory",
    "wasm_memory64",
    "wasm_relaxed_simd",
    "wasm_function_references",
    "wasm_gc",
    "wasm_exceptions",
]

# From the names in wasmtime.TrapCode. Wasmtime has one code for all null references, and one for all table indices.
TRAP_CODES = {
    "UNREACHABLE": "unreachable",
    "INTEGER_DIVISION_BY_ZERO": "integer-divide-by-zero",
    "INTEGER_OVERFLOW": "integer-overflow",
    "BAD_CONVERSION_TO_INTEGER": "invalid-conversion",
    "MEMORY_OUT_OF_BOUNDS": "memory-out-of-bounds",
    "TABLE_OUT_OF_BOUNDS": "table-out-of-bounds",
    "ARRAY_OUT_OF_BOUNDS": "array-out-of-bounds",
    "INDIRECT_CALL_TO_NULL": "uninitialized-element",
    "BAD_SIGNATURE": "indirect-call-type-mismatch",
    "CAST_FAILURE": "cast-failure",
    "NULL_REFERENCE": "null-reference",
}
EXHAUSTING_TRAPS = {"STACK_OVERFLOW", "ALLOCATION_TOO_LARGE"}

# Only its wording tells what any other failure is.
WORDINGS = {
    "thrown Wasm exception": "threw",
    "unknown import": "unlinkable",
    "incompatible import type": "unlinkable",
    "out of memory": "exhausted",
    "mmap failed": "exhausted",
}


def make_engine(settings):
    config = wasmtime.Config()
    for name in FEATURES:
        if hasattr(wasmtime.Config, name):
            setattr(config, name, True)
    # vdash starts an adapter for each core.
    config.parallel_compilation = False
    for setting in settings:
        name, _, text = setting.partition("=")
        if not isinstance(getattr(wasmtime.Config, name, None), property):
            sys.exit(f"wasmtime.Config has no field {name}")
        setattr(config, name, int(text) if text.isdigit() else {"true": True, "false": False}.get(text, text))
    return wasmtime.Engine(config)


def error(code, message):
    return {"status": "error", "code": code, "message": message}


def failure(raised):
    """The reply for a wasmtime.Trap or a wasmtime.WasmtimeError. An uncaught exception can be either."""
    message = " ".join(str(raised).split())
    try:
        code = raised.trap_code if isinstance(raised, wasmtime.Trap) else None
    except ValueError:  # The library has a code that the package has no name for.
        return {"status": "trapped", "code": "other", "message": message}
    if code is not None and code.name in EXHAUSTING_TRAPS:
        return {"status": "exhausted", "message": message}
    if code is not None:
        return {"status": "trapped", "code": TRAP_CODES.get(code.name, "other"), "message": message}
    for wording, status in WORDINGS.items():
        if wording in message:
            return {"status": status, "message": message}
    return error("internal", message)


class Adapter:
    def __init__(self, engine):
        self.engine = engine
        self.reset({})

    def reset(self, request):
        self.store = wasmtime.Store(self.engine)
        self.linker = wasmtime.Linker(self.engine)
        self.linker.allow_shadowing = True
        return {"status": "ready"}

    def instantiate(self, request):
        wasm = base64.b64decode(request["wasm"])
        try:
            module = wasmtime.Module(self.engine, wasm)
        except wasmtime.WasmtimeError as raised:
            return {"status": "invalid", "message": " ".join(str(raised).split())}
        instance = self.linker.instantiate(self.store, module)
        self.linker.define_instance(self.store, request["name"], instance)
        return {"status": "instantiated"}

    def find(self, request):
        return self.linker.get(self.store, request["instance"], request["export"])

    def invoke(self, request):
        args = request.get("args", [])
        if any(arg["type"] not in ("i32", "i64") for arg in args):
            return error("bad-arguments", "this adapter passes only i32 and i64")
        func = self.find(request)
        types = ["i64" if each == wasmtime.ValType.i64() else "i32" for each in func.type(self.store).results]
        returned = func(self.store, *[int(arg["value"]) for arg in args])
        values = [returned] if len(types) == 1 else returned or []
        return {"status": "returned", "results": [{"type": t, "value": str(n)} for t, n in zip(types, values)]}

    def memory(self, request):
        content = self.find(request).read(self.store)
        return {"status": "memory", "bytes": base64.b64encode(content).decode()}

    def answer(self, request):
        if request["op"] not in ("reset", "instantiate", "invoke", "memory"):
            return error("bad-request", f"this adapter does not answer {request['op']}")
        try:
            return getattr(self, request["op"])(request)
        except (wasmtime.Trap, wasmtime.WasmtimeError) as raised:
            return failure(raised)


if __name__ == "__main__":
    adapter = Adapter(make_engine(sys.argv[1:]))
    for line in sys.stdin:
        print(json.dumps({"version": 1, **adapter.answer(json.loads(line))}), flush=True)
