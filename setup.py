"""Lists the packages. pyproject.toml cannot both find them and add two from outside camgen/."""

from setuptools import find_packages, setup

setup(packages=[*find_packages(include=["camgen", "camgen.*"]), "camgen.posts", "camgen.samples"])
