"""The few functions that the command line and `import tierod` share: file in, result out."""
