"""Write the JSON Schema of building files, which `tierod new schema` hands out."""

import json

from tierod.formats.building_file import SCHEMA, STARTERS, schema

if __name__ == "__main__":
    text = json.dumps(schema(), ensure_ascii=False, separators=(",", ":"))
    (STARTERS / SCHEMA).write_text(text + "\n", encoding="utf-8")
