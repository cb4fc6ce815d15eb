"""Limit analysis of a whole building in rigid blocks, which finds its mechanisms by itself."""
