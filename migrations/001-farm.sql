-- Instants are milliseconds since 1970. Columns marked JSON hold the types of src/farm/records.ts.

CREATE TABLE settings (
  id TEXT PRIMARY KEY,
  value TEXT -- JSON
) STRICT;

CREATE TABLE printers (
  id TEXT PRIMARY KEY,
  address TEXT NOT NULL,
  bed TEXT NOT NULL CHECK (bed IN ('clear', 'occupied')),
  bedReason TEXT,
  activityMark TEXT,
  material TEXT NOT NULL,
  colour TEXT,
  configuredFilament TEXT NOT NULL,
  spoolGrams REAL,
  maintenance INTEGER NOT NULL,
  paused INTEGER NOT NULL,
  hold TEXT,
  failures INTEGER NOT NULL
) STRICT;

CREATE TABLE orders (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  key TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  state TEXT NOT NULL,
  wishes TEXT NOT NULL, -- JSON
  notes TEXT NOT NULL, -- JSON
  refused TEXT NOT NULL, -- JSON
  sample INTEGER NOT NULL,
  late INTEGER NOT NULL,
  createdAt INTEGER NOT NULL,
  closedAt INTEGER
) STRICT;
CREATE INDEX openOrders ON orders (id) WHERE closedAt IS NULL;

CREATE TABLE geometries (
  id TEXT PRIMARY KEY,
  value TEXT NOT NULL -- JSON
) STRICT;

CREATE TABLE parts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  orderId INTEGER NOT NULL REFERENCES orders,
  file TEXT NOT NULL,
  item INTEGER NOT NULL,
  source TEXT NOT NULL,
  wishes TEXT NOT NULL, -- JSON
  facts TEXT NOT NULL, -- JSON
  geometryId TEXT REFERENCES geometries,
  bedsKey TEXT,
  quantity INTEGER NOT NULL CHECK (quantity >= 0),
  done INTEGER NOT NULL CHECK (done >= 0),
  dropped INTEGER NOT NULL CHECK (dropped >= 0),
  spent REAL NOT NULL,
  hold TEXT, -- JSON
  failures INTEGER NOT NULL,
  alone INTEGER NOT NULL,
  CHECK (done + dropped <= quantity)
) STRICT;
CREATE INDEX partsOfOrder ON parts (orderId);

CREATE TABLE jobs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  printerId TEXT NOT NULL REFERENCES printers,
  state TEXT NOT NULL,
  plate TEXT NOT NULL, -- JSON
  gcode TEXT,
  hostFile TEXT,
  revoke INTEGER NOT NULL,
  asks INTEGER NOT NULL,
  message TEXT,
  seconds REAL NOT NULL,
  grams REAL NOT NULL,
  usedSeconds REAL,
  usedGrams REAL,
  cost REAL,
  createdAt INTEGER NOT NULL,
  startedAt INTEGER,
  endedAt INTEGER,
  clearedAt INTEGER
) STRICT;
CREATE UNIQUE INDEX oneWaitingJob ON jobs (printerId) WHERE state IN ('slicing', 'ready');
CREATE INDEX jobsOnBeds ON jobs (printerId) WHERE startedAt IS NOT NULL AND clearedAt IS NULL;
CREATE INDEX jobsThatAsk ON jobs (id) WHERE asks = 1;
CREATE INDEX jobsToRevoke ON jobs (printerId) WHERE revoke = 1;
CREATE INDEX jobsWithFiles ON jobs (endedAt) WHERE gcode IS NOT NULL OR hostFile IS NOT NULL;
CREATE INDEX jobsOfPrinter ON jobs (printerId, id);
CREATE INDEX jobsByEnd ON jobs (endedAt);

CREATE TABLE copies (
  id INTEGER PRIMARY KEY,
  jobId INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
  position INTEGER NOT NULL,
  partId INTEGER NOT NULL REFERENCES parts,
  layout TEXT, -- JSON
  share REAL NOT NULL,
  result TEXT NOT NULL,
  UNIQUE (jobId, position)
) STRICT;
CREATE INDEX copiesOfPart ON copies (partId, jobId);
CREATE INDEX unsettledCopies ON copies (partId, result) WHERE result IN ('pending', 'held');

CREATE TABLE events (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at INTEGER NOT NULL,
  kind TEXT NOT NULL,
  actor TEXT,
  text TEXT NOT NULL,
  printerId TEXT,
  orderId INTEGER,
  jobId INTEGER,
  unread INTEGER NOT NULL
) STRICT;
CREATE INDEX unreadEvents ON events (id) WHERE unread = 1;
