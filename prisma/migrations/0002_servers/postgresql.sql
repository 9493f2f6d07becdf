-- A pair of servers. These are not models: SQLite has no use for them, and a backup leaves them out.

CREATE TABLE _servers (
    -- SHA-256 of its public key.
    id TEXT PRIMARY KEY,
    host TEXT NOT NULL,
    port INTEGER NOT NULL,
    -- The key to the stored credentials, encrypted for this server. Null for the one that made it.
    "wrappedKey" TEXT
);

CREATE TABLE _lease (
    "isOnlyRow" BOOLEAN PRIMARY KEY DEFAULT true CHECK ("isOnlyRow"),
    holder TEXT,
    epoch INTEGER NOT NULL DEFAULT 0,
    "expiresAt" TIMESTAMPTZ NOT NULL DEFAULT 'epoch',
    -- The server that has asked the holder to give way.
    heir TEXT,
    -- PostgreSQL's, at the last renewal. It rises when a replica is promoted.
    timeline INTEGER,
    -- A replica of this database was promoted, so this is an old copy.
    superseded BOOLEAN NOT NULL DEFAULT false
);

INSERT INTO _lease DEFAULT VALUES;
