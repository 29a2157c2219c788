import os
from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile().install()

setup(
    ext_modules=[
        Pybind11Extension(
            "rwlang.runtime._native",
            sorted(glob("runtime/native/*.cpp")),
            depends=sorted(glob("runtime/native/*.hpp")),
            cxx_std=20,
            extra_compile_args=[] if os.name == "nt" else ["-O3", "-g0"],
            optional=True,  # without a compiler, the Python engines serve
        )
    ]
)
