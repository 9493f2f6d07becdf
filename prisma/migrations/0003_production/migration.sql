-- AlterTable
ALTER TABLE "User" ADD COLUMN "directoryCheckedAt" DATETIME;

-- CreateTable
CREATE TABLE "Runbook" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "stages" TEXT NOT NULL,
    "changedBy" TEXT NOT NULL,
    "changedAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "RunbookRun" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "subject" TEXT NOT NULL,
    "scheduleId" INTEGER,
    "state" TEXT NOT NULL,
    "journal" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Drill" (
    "sessionId" TEXT NOT NULL PRIMARY KEY,
    "runId" INTEGER NOT NULL,
    "at" DATETIME NOT NULL,
    "recoverMs" REAL NOT NULL,
    "pausedMs" REAL NOT NULL,
    CONSTRAINT "Drill_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Drill_runId_fkey" FOREIGN KEY ("runId") REFERENCES "RunbookRun" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Webhook" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "origin" TEXT NOT NULL,
    "secret" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Schedule" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "runbookId" INTEGER NOT NULL,
    "cron" TEXT,
    "timeZone" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "owner" TEXT NOT NULL,
    "approvedBy" TEXT,
    "nextRunAt" DATETIME,
    "onceAt" DATETIME,
    "lastProblem" TEXT,
    CONSTRAINT "Schedule_runbookId_fkey" FOREIGN KEY ("runbookId") REFERENCES "Runbook" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "DirectoryMembership" (
    "userKey" TEXT NOT NULL,
    "groupKey" TEXT NOT NULL,

    PRIMARY KEY ("userKey", "groupKey"),
    CONSTRAINT "DirectoryMembership_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User" ("key") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Directory" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "settings" TEXT NOT NULL,
    "secret" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Authenticator" (
    "userKey" TEXT NOT NULL PRIMARY KEY,
    "secret" TEXT NOT NULL,
    "confirmed" BOOLEAN NOT NULL DEFAULT false,
    "lastStep" INTEGER NOT NULL DEFAULT 0,
    CONSTRAINT "Authenticator_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User" ("key") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "RecoveryCode" (
    "userKey" TEXT NOT NULL,
    "hash" TEXT NOT NULL,

    PRIMARY KEY ("userKey", "hash"),
    CONSTRAINT "RecoveryCode_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "Authenticator" ("userKey") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ApiToken" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "userKey" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "readOnly" BOOLEAN NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "expiresAt" DATETIME,
    "lastUsedAt" DATETIME,
    "lastAddress" TEXT,
    CONSTRAINT "ApiToken_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User" ("key") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Approval" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "kind" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "details" TEXT NOT NULL,
    "binding" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "sessionId" TEXT,
    "sessionName" TEXT,
    "sessions" TEXT NOT NULL DEFAULT '[]',
    "requesterKey" TEXT NOT NULL,
    "requester" TEXT NOT NULL,
    "address" TEXT,
    "requestedAt" DATETIME NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    "state" TEXT NOT NULL,
    "decider" TEXT,
    "outcome" TEXT
);

-- CreateTable
CREATE TABLE "AlertChannel" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "destination" TEXT NOT NULL,
    "settings" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "quietSeconds" INTEGER NOT NULL,
    "notBefore" DATETIME NOT NULL,
    "lastTriedAt" DATETIME,
    "lastProblem" TEXT,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "dropped" INTEGER NOT NULL DEFAULT 0
);

-- CreateTable
CREATE TABLE "AlertRule" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "channelKey" TEXT NOT NULL,
    "conditions" TEXT NOT NULL,
    "sessions" TEXT NOT NULL,
    CONSTRAINT "AlertRule_channelKey_fkey" FOREIGN KEY ("channelKey") REFERENCES "AlertChannel" ("key") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "QueuedAlert" (
    "channelKey" TEXT NOT NULL,
    "eventId" INTEGER NOT NULL,
    "alert" TEXT NOT NULL,

    PRIMARY KEY ("channelKey", "eventId"),
    CONSTRAINT "QueuedAlert_channelKey_fkey" FOREIGN KEY ("channelKey") REFERENCES "AlertChannel" ("key") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "MaintenanceWindow" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "startsAt" DATETIME NOT NULL,
    "endsAt" DATETIME NOT NULL,
    "sessions" TEXT NOT NULL
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Event" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "at" DATETIME NOT NULL,
    "severity" TEXT NOT NULL,
    "messageId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "user" TEXT,
    "address" TEXT,
    "sessionId" TEXT,
    "sessionName" TEXT,
    "previousHash" TEXT NOT NULL DEFAULT '',
    "hash" TEXT NOT NULL DEFAULT ''
);
INSERT INTO "new_Event" ("address", "at", "id", "messageId", "sessionId", "sessionName", "severity", "text", "user") SELECT "address", "at", "id", "messageId", "sessionId", "sessionName", "severity", "text", "user" FROM "Event";
DROP TABLE "Event";
ALTER TABLE "new_Event" RENAME TO "Event";
CREATE INDEX "Event_sessionId_idx" ON "Event"("sessionId");
CREATE INDEX "Event_sessionName_idx" ON "Event"("sessionName");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- CreateIndex
CREATE UNIQUE INDEX "Runbook_key_key" ON "Runbook"("key");

-- CreateIndex
CREATE INDEX "RunbookRun_subject_idx" ON "RunbookRun"("subject");

-- CreateIndex
CREATE INDEX "RunbookRun_scheduleId_idx" ON "RunbookRun"("scheduleId");

-- CreateIndex
CREATE INDEX "RunbookRun_state_idx" ON "RunbookRun"("state");

-- CreateIndex
CREATE UNIQUE INDEX "Schedule_key_key" ON "Schedule"("key");

-- CreateIndex
CREATE UNIQUE INDEX "ApiToken_userKey_key_key" ON "ApiToken"("userKey", "key");
