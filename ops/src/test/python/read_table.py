"""Prints a Parquet file as pyarrow reads it: each column's type and values."""
import json
import sys

from pyarrow import parquet

table = parquet.read_table(sys.argv[1])
types = {field.name: str(field.type) for field in table.schema}
print(json.dumps({"types": types, "values": table.to_pydict()}, default=str))
