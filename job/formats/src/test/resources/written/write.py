"""Writes the example as other programs do. Needs pyarrow, duckdb, openpyxl and XlsxWriter."""
import csv
import datetime as dt
from decimal import Decimal

import duckdb
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

rows = list(csv.DictReader(open("../example/impressions.csv")))
times = [dt.datetime.utcfromtimestamp(int(row["timestamp"]) / 1000) for row in rows]
weights = [float(row["weight"]) for row in rows]


def table(time_type, weight):
    names = {name: [row[name] for row in rows] for name in ("id", "segment")}
    return pa.table({**names, "timestamp": pa.array(times, time_type), "weight": weight})


exact = pa.array([Decimal(row["weight"]) for row in rows], pa.decimal128(20, 6))
pq.write_table(table(pa.timestamp("ms", "UTC"), weights), "snappy-millis.parquet", row_group_size=5)
pq.write_table(table(pa.timestamp("us"), exact), "zstd-local-decimal.parquet", compression="zstd", data_page_version="2.0")
pq.write_table(table(pa.timestamp("ns", "UTC"), pa.array(weights, pa.float32())), "brotli-nanos-float.parquet", compression="brotli")
pq.write_table(table(pa.timestamp("ns"), weights), "gzip-int96.parquet", compression="gzip", use_deprecated_int96_timestamps=True)
duckdb.sql("""copy (select id, segment, epoch_ms(timestamp) as timestamp, weight::decimal(9, 4) as weight
  from '../example/impressions.csv') to 'lz4-duckdb.parquet' (compression lz4_raw)""")
duckdb.sql("""copy (select 'i1' as id, {'section': 'sports', 'scores': [{'ctr': 0.5}]} as slot,
  map {'slot': ['top', 'side']} as tags, map {'acme': 0.25} as candidate_weights) to 'nested.pq' (format parquet)""")
pq.write_table(pa.table({"segment": ["s" * 200_000_000], "weight": [1.0]}), "endless-cell.pq", compression="zstd", write_statistics=False)

book = openpyxl.Workbook()
book.active.append(["Exported for the March review"])
sheet = book.create_sheet("Log")
sheet.append(["Impressions"])
sheet.append(list(rows[0]))
for row, time, weight in zip(rows, times, weights):
    sheet.append([row["id"], row["segment"], time, weight])
    sheet.cell(sheet.max_row, 3).number_format = "d-mmm"
    sheet.cell(sheet.max_row, 4).number_format = "0%"
book.save("dates-percent.xlsx")
book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
book.save("dates-1904.xlsx")

with xlsxwriter.Workbook("formulas.xlsx") as book:
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, list(rows[0]))
    for line, (row, weight) in enumerate(zip(rows, weights), 1):
        sheet.write_formula(line, 0, '="i"&ROW()-1', None, row["id"])
        sheet.write_row(line, 1, [row["segment"], int(row["timestamp"])])
        sheet.write_formula(line, 3, f"={weight * 2}/2", None, weight)
