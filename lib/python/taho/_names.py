"""The file name of the shared library, which the loader and the wheel must agree on."""
import sys


def library_name(major: int, platform: str = sys.platform) -> str:
    if platform == "darwin":
        return f"libtaho.{major}.dylib"
    return f"libtaho-{major}.dll" if platform in ("win32", "cygwin") else f"libtaho.so.{major}"
