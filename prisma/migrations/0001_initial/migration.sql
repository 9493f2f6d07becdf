-- CreateTable
CREATE TABLE "Connection" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "family" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "endpoints" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "fingerprint" TEXT
);

-- CreateTable
CREATE TABLE "StorageSystem" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "connectionId" TEXT NOT NULL,
    "deviceType" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "nativeId" TEXT NOT NULL,
    "wwnn" TEXT NOT NULL,
    "traits" TEXT,
    "location" TEXT,
    "discoveredAt" DATETIME,
    CONSTRAINT "StorageSystem_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Volume" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "systemId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "groupId" TEXT NOT NULL,
    "groupName" TEXT,
    "uid" TEXT,
    "format" TEXT NOT NULL,
    "sizeBytes" REAL NOT NULL,
    "spaceEfficient" BOOLEAN NOT NULL,
    "protected" BOOLEAN NOT NULL DEFAULT false,
    CONSTRAINT "Volume_systemId_fkey" FOREIGN KEY ("systemId") REFERENCES "StorageSystem" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "description" TEXT NOT NULL DEFAULT '',
    "locations" TEXT NOT NULL DEFAULT '{}',
    "options" TEXT NOT NULL DEFAULT '{}',
    "runtime" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "CopySet" (
    "sessionId" TEXT NOT NULL,
    "h1" TEXT NOT NULL,
    "volumes" TEXT NOT NULL,
    "sizeBytes" REAL NOT NULL,
    "uids" TEXT,

    PRIMARY KEY ("sessionId", "h1"),
    CONSTRAINT "CopySet_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "CommandRun" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "sessionId" TEXT NOT NULL,
    "startedAt" DATETIME NOT NULL,
    "finished" BOOLEAN NOT NULL,
    "journal" TEXT NOT NULL,
    CONSTRAINT "CommandRun_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "HistoryInterval" (
    "sessionId" TEXT NOT NULL,
    "measure" TEXT NOT NULL,
    "intervalMs" INTEGER NOT NULL,
    "at" REAL NOT NULL,
    "rolePair" TEXT NOT NULL,
    "gauges" TEXT NOT NULL,

    PRIMARY KEY ("sessionId", "measure", "intervalMs", "at", "rolePair"),
    CONSTRAINT "HistoryInterval_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "KnownPath" (
    "sourceLss" TEXT NOT NULL,
    "targetLss" TEXT NOT NULL,
    "ports" TEXT NOT NULL,
    "automatic" BOOLEAN NOT NULL,

    PRIMARY KEY ("sourceLss", "targetLss")
);

-- CreateTable
CREATE TABLE "PortPairing" (
    "systems" TEXT NOT NULL PRIMARY KEY,
    "first" TEXT NOT NULL,
    "second" TEXT NOT NULL,
    "ports" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Setting" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "value" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "User" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "lastSignInAt" DATETIME
);

-- CreateTable
CREATE TABLE "Group" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Membership" (
    "userKey" TEXT NOT NULL,
    "groupKey" TEXT NOT NULL,

    PRIMARY KEY ("userKey", "groupKey"),
    CONSTRAINT "Membership_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User" ("key") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Membership_groupKey_fkey" FOREIGN KEY ("groupKey") REFERENCES "Group" ("key") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Authorization" (
    "type" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,

    PRIMARY KEY ("type", "key")
);

-- CreateTable
CREATE TABLE "SessionGrant" (
    "type" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "sessionId" TEXT NOT NULL,

    PRIMARY KEY ("type", "key", "sessionId"),
    CONSTRAINT "SessionGrant_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Login" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "userKey" TEXT NOT NULL,
    "lastActiveAt" DATETIME NOT NULL,
    CONSTRAINT "Login_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User" ("key") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Event" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "at" DATETIME NOT NULL,
    "severity" TEXT NOT NULL,
    "messageId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "user" TEXT,
    "address" TEXT,
    "sessionId" TEXT,
    "sessionName" TEXT
);

-- CreateTable
CREATE TABLE "TrustedCertificate" (
    "fingerprint" TEXT NOT NULL PRIMARY KEY,
    "pem" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "OwnCertificate" (
    "use" TEXT NOT NULL PRIMARY KEY,
    "chain" TEXT NOT NULL,
    "secret" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "CertificateRequest" (
    "use" TEXT NOT NULL PRIMARY KEY,
    "pem" TEXT NOT NULL,
    "details" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "madeAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "Host" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "host" TEXT NOT NULL,
    "port" INTEGER NOT NULL,
    "username" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "serverName" TEXT
);

-- CreateTable
CREATE TABLE "ZosConnection" (
    "systemId" TEXT NOT NULL PRIMARY KEY
);

-- CreateIndex
CREATE INDEX "Volume_systemId_groupId_idx" ON "Volume"("systemId", "groupId");

-- CreateIndex
CREATE UNIQUE INDEX "Session_name_key" ON "Session"("name");

-- CreateIndex
CREATE INDEX "CommandRun_sessionId_startedAt_idx" ON "CommandRun"("sessionId", "startedAt");

-- CreateIndex
CREATE INDEX "Event_sessionId_idx" ON "Event"("sessionId");

-- CreateIndex
CREATE INDEX "Event_sessionName_idx" ON "Event"("sessionName");

-- CreateIndex
CREATE UNIQUE INDEX "Host_host_port_key" ON "Host"("host", "port");
