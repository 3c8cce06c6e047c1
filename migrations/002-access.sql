CREATE TABLE users (
  id TEXT PRIMARY KEY COLLATE NOCASE,
  role TEXT NOT NULL,
  password TEXT NOT NULL, -- scrypt: cost, salt and hash
  createdAt INTEGER NOT NULL
) STRICT;

-- API tokens, sign-in links and browser sessions. Only the SHA-256 of each secret is kept.
CREATE TABLE tokens (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  role TEXT NOT NULL,
  hash TEXT NOT NULL UNIQUE,
  printers TEXT, -- JSON
  userId TEXT REFERENCES users ON DELETE CASCADE,
  parentHash TEXT,
  createdAt INTEGER NOT NULL,
  expiresAt INTEGER
) STRICT;
