"""One building: its description, and its checks at each level. No files and no printing."""
