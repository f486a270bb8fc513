"""The file that `Explorer.save` writes and `load` reads. docs/keeping-work.md describes it."""
