"""Clarion's file drivers. The IDE keeps these in a registry; here they are a table."""

from typing import NamedTuple

from tplgen.languages.clarion.symbols.table import Getter, Row, flag, listing, values


class Driver(NamedTuple):
    name: str
    code: str  # in the names of its libraries
    description: str
    features: str
    max_keys: int
    types: str


_NUMBERS = "BYTE SHORT LONG REAL DECIMAL"
_USUAL = "BYTE SHORT USHORT LONG ULONG SREAL REAL DECIMAL STRING CSTRING PSTRING DATE TIME GROUP"
_ALL = f"{_USUAL} BFLOAT4 BFLOAT8 PDECIMAL"
_XBASE = "BYTE SHORT USHORT LONG ULONG REAL STRING CSTRING PSTRING DATE GROUP MEMO"
_SQL_TYPES = "BYTE SHORT USHORT LONG SREAL REAL DECIMAL PDECIMAL STRING CSTRING DATE TIME GROUP BLOB"

_FLAT = "Create OEM"
_KEYED = f"{_FLAT} UniqueKey Required Memo"
_FULL = f"{_KEYED} Owner Encrypt Reclaim BinMemo Transactions"
_SQL = "Create Owner UniqueKey SQL Transactions"

_DRIVERS = (
    Driver("ASCII", "ASC", "Lines of text", _FLAT, 0, "STRING GROUP"),
    Driver("BASIC", "BAS", "Comma-separated text", _FLAT, 0, _ALL),
    Driver("Btrieve", "BTR", "Btrieve", _FULL, 119, f"{_ALL} MEMO"),
    Driver("Clarion", "CLA", "Clarion 2 files", _FULL, 251, f"{_NUMBERS} STRING GROUP MEMO"),
    Driver("Clipper", "CLP", "Clipper", _KEYED, 255, _XBASE),
    Driver("dBase3", "DB3", "dBase III", _KEYED, 255, _XBASE),
    Driver("dBase4", "DB4", "dBase IV", _KEYED, 255, _XBASE),
    Driver("DOS", "DOS", "Raw bytes", _FLAT, 0, _ALL),
    Driver("FoxPro", "FOX", "FoxPro and FoxBase", _KEYED, 255, _XBASE),
    Driver("MEMORY", "MEM", "Tables in memory", f"{_KEYED} BinMemo", 255, f"{_ALL} MEMO BLOB"),
    Driver("MSSQL", "MSS", "Microsoft SQL Server", _SQL, 255, _SQL_TYPES),
    Driver("ODBC", "ODB", "ODBC", _SQL, 255, _SQL_TYPES),
    Driver("Oracle", "ORA", "Oracle", _SQL, 255, _SQL_TYPES),
    Driver("Scalable", "SCA", "Pervasive.SQL", _SQL, 119, _SQL_TYPES),
    Driver("SQLAnywhere", "SQA", "SQL Anywhere", _SQL, 255, _SQL_TYPES),
    Driver("SQLite", "LIT", "SQLite", _SQL, 255, _SQL_TYPES),
    Driver("TOPSPEED", "TPS", "TopSpeed", _FULL, 240, f"{_USUAL} MEMO BLOB"),
)

_OPERATIONS = {
    "Create": "ADD APPEND CLOSE COPY CREATE EMPTY FLUSH GET NEXT OPEN POSITION PUT REMOVE RENAME RESET SET",
    "UniqueKey": "BUILD DELETE DUPLICATE PREVIOUS RECORDS REGET WATCH",
    "Transactions": "COMMIT LOGOUT ROLLBACK",
}

_ABILITIES = {
    "Create": "can create files",
    "Owner": "takes `OWNER`",
    "Encrypt": "takes `ENCRYPT`",
    "Reclaim": "takes `RECLAIM`",
    "OEM": "takes `OEM`",
    "UniqueKey": "has unique keys",
    "Required": "takes `OPT` on keys",
    "Memo": "has memos",
    "BinMemo": "has binary memos",
    "SQL": "talks to an SQL database",
}


def _has(feature: str) -> Getter:
    return flag(lambda driver: feature in driver.features.split())


def _operations(driver: Driver) -> list[str]:
    return [name for feature in driver.features.split() for name in _OPERATIONS.get(feature, "").split()]


_ROWS: list[Row] = [
    ("DriverDescription", "description", "What the driver reads."),
    ("DriverDLL", lambda driver: f"Cla{driver.code}.DLL", "Its library at run time."),
    ("DriverLIB", lambda driver: f"C%V%{driver.code}%X%%L%.LIB", "Its library, as a project names it."),
    ("DriverMaxKeys", "max_keys", "The most keys that a file may have."),
    *[(f"Driver{feature}", _has(feature), f"1 if it {words}.") for feature, words in _ABILITIES.items()],
]

DRIVER_SYMBOLS = [
    listing("Driver", None, lambda scope: _DRIVERS, "The file drivers.", "name"),
    *values("Driver", _ROWS),
    listing("DriverType", "Driver", lambda driver: driver.types.split(), "The types that it can store."),
    listing("DriverOpcode", "Driver", _operations, "The file operations that it has."),
]
