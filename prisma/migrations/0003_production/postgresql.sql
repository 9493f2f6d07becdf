-- AlterTable
ALTER TABLE "User" ADD COLUMN     "directoryCheckedAt" TIMESTAMP(3);

-- AlterTable
ALTER TABLE "Event" ADD COLUMN     "hash" TEXT COLLATE "C" NOT NULL DEFAULT '',
ADD COLUMN     "previousHash" TEXT COLLATE "C" NOT NULL DEFAULT '',
ALTER COLUMN "id" DROP DEFAULT;

-- CreateTable
CREATE TABLE "Runbook" (
    "id" SERIAL NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "description" TEXT COLLATE "C" NOT NULL,
    "stages" TEXT COLLATE "C" NOT NULL,
    "changedBy" TEXT COLLATE "C" NOT NULL,
    "changedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Runbook_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RunbookRun" (
    "id" SERIAL NOT NULL,
    "subject" TEXT COLLATE "C" NOT NULL,
    "scheduleId" INTEGER,
    "state" TEXT COLLATE "C" NOT NULL,
    "journal" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "RunbookRun_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Drill" (
    "sessionId" TEXT COLLATE "C" NOT NULL,
    "runId" INTEGER NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "recoverMs" DOUBLE PRECISION NOT NULL,
    "pausedMs" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "Drill_pkey" PRIMARY KEY ("sessionId")
);

-- CreateTable
CREATE TABLE "Webhook" (
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "origin" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Webhook_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Schedule" (
    "id" SERIAL NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "description" TEXT COLLATE "C" NOT NULL,
    "runbookId" INTEGER NOT NULL,
    "cron" TEXT COLLATE "C",
    "timeZone" TEXT COLLATE "C" NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "owner" TEXT COLLATE "C" NOT NULL,
    "approvedBy" TEXT COLLATE "C",
    "nextRunAt" TIMESTAMP(3),
    "onceAt" TIMESTAMP(3),
    "lastProblem" TEXT COLLATE "C",

    CONSTRAINT "Schedule_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DirectoryMembership" (
    "userKey" TEXT COLLATE "C" NOT NULL,
    "groupKey" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "DirectoryMembership_pkey" PRIMARY KEY ("userKey","groupKey")
);

-- CreateTable
CREATE TABLE "Directory" (
    "id" TEXT COLLATE "C" NOT NULL,
    "settings" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Directory_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Authenticator" (
    "userKey" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,
    "confirmed" BOOLEAN NOT NULL DEFAULT false,
    "lastStep" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Authenticator_pkey" PRIMARY KEY ("userKey")
);

-- CreateTable
CREATE TABLE "RecoveryCode" (
    "userKey" TEXT COLLATE "C" NOT NULL,
    "hash" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "RecoveryCode_pkey" PRIMARY KEY ("userKey","hash")
);

-- CreateTable
CREATE TABLE "ApiToken" (
    "id" TEXT COLLATE "C" NOT NULL,
    "userKey" TEXT COLLATE "C" NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "readOnly" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3),
    "lastUsedAt" TIMESTAMP(3),
    "lastAddress" TEXT COLLATE "C",

    CONSTRAINT "ApiToken_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Approval" (
    "id" SERIAL NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "summary" TEXT COLLATE "C" NOT NULL,
    "details" TEXT COLLATE "C" NOT NULL,
    "binding" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,
    "sessionId" TEXT COLLATE "C",
    "sessionName" TEXT COLLATE "C",
    "sessions" TEXT COLLATE "C" NOT NULL DEFAULT '[]',
    "requesterKey" TEXT COLLATE "C" NOT NULL,
    "requester" TEXT COLLATE "C" NOT NULL,
    "address" TEXT COLLATE "C",
    "requestedAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "decider" TEXT COLLATE "C",
    "outcome" TEXT COLLATE "C",

    CONSTRAINT "Approval_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AlertChannel" (
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "destination" TEXT COLLATE "C" NOT NULL,
    "settings" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,
    "quietSeconds" INTEGER NOT NULL,
    "notBefore" TIMESTAMP(3) NOT NULL,
    "lastTriedAt" TIMESTAMP(3),
    "lastProblem" TEXT COLLATE "C",
    "failures" INTEGER NOT NULL DEFAULT 0,
    "dropped" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "AlertChannel_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "AlertRule" (
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "channelKey" TEXT COLLATE "C" NOT NULL,
    "conditions" TEXT COLLATE "C" NOT NULL,
    "sessions" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "AlertRule_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "QueuedAlert" (
    "channelKey" TEXT COLLATE "C" NOT NULL,
    "eventId" INTEGER NOT NULL,
    "alert" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "QueuedAlert_pkey" PRIMARY KEY ("channelKey","eventId")
);

-- CreateTable
CREATE TABLE "MaintenanceWindow" (
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "startsAt" TIMESTAMP(3) NOT NULL,
    "endsAt" TIMESTAMP(3) NOT NULL,
    "sessions" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "MaintenanceWindow_pkey" PRIMARY KEY ("key")
);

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

-- AddForeignKey
ALTER TABLE "Drill" ADD CONSTRAINT "Drill_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Drill" ADD CONSTRAINT "Drill_runId_fkey" FOREIGN KEY ("runId") REFERENCES "RunbookRun"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Schedule" ADD CONSTRAINT "Schedule_runbookId_fkey" FOREIGN KEY ("runbookId") REFERENCES "Runbook"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DirectoryMembership" ADD CONSTRAINT "DirectoryMembership_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Authenticator" ADD CONSTRAINT "Authenticator_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RecoveryCode" ADD CONSTRAINT "RecoveryCode_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "Authenticator"("userKey") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiToken" ADD CONSTRAINT "ApiToken_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AlertRule" ADD CONSTRAINT "AlertRule_channelKey_fkey" FOREIGN KEY ("channelKey") REFERENCES "AlertChannel"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "QueuedAlert" ADD CONSTRAINT "QueuedAlert_channelKey_fkey" FOREIGN KEY ("channelKey") REFERENCES "AlertChannel"("key") ON DELETE CASCADE ON UPDATE CASCADE;
