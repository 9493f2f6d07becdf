-- CreateTable
CREATE TABLE "Connection" (
    "id" TEXT COLLATE "C" NOT NULL,
    "family" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "endpoints" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,
    "fingerprint" TEXT COLLATE "C",

    CONSTRAINT "Connection_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "StorageSystem" (
    "id" TEXT COLLATE "C" NOT NULL,
    "connectionId" TEXT COLLATE "C" NOT NULL,
    "deviceType" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "nativeId" TEXT COLLATE "C" NOT NULL,
    "wwnn" TEXT COLLATE "C" NOT NULL,
    "traits" TEXT COLLATE "C",
    "location" TEXT COLLATE "C",
    "discoveredAt" TIMESTAMP(3),

    CONSTRAINT "StorageSystem_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Volume" (
    "id" TEXT COLLATE "C" NOT NULL,
    "systemId" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "groupId" TEXT COLLATE "C" NOT NULL,
    "groupName" TEXT COLLATE "C",
    "uid" TEXT COLLATE "C",
    "format" TEXT COLLATE "C" NOT NULL,
    "sizeBytes" DOUBLE PRECISION NOT NULL,
    "spaceEfficient" BOOLEAN NOT NULL,
    "protected" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Volume_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "type" TEXT COLLATE "C" NOT NULL,
    "description" TEXT COLLATE "C" NOT NULL DEFAULT '',
    "locations" TEXT COLLATE "C" NOT NULL DEFAULT '{}',
    "options" TEXT COLLATE "C" NOT NULL DEFAULT '{}',
    "runtime" TEXT COLLATE "C",
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "CopySet" (
    "sessionId" TEXT COLLATE "C" NOT NULL,
    "h1" TEXT COLLATE "C" NOT NULL,
    "volumes" TEXT COLLATE "C" NOT NULL,
    "sizeBytes" DOUBLE PRECISION NOT NULL,
    "uids" TEXT COLLATE "C",

    CONSTRAINT "CopySet_pkey" PRIMARY KEY ("sessionId","h1")
);

-- CreateTable
CREATE TABLE "CommandRun" (
    "id" TEXT COLLATE "C" NOT NULL,
    "sessionId" TEXT COLLATE "C" NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "finished" BOOLEAN NOT NULL,
    "journal" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "CommandRun_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "HistoryInterval" (
    "sessionId" TEXT COLLATE "C" NOT NULL,
    "measure" TEXT COLLATE "C" NOT NULL,
    "intervalMs" INTEGER NOT NULL,
    "at" DOUBLE PRECISION NOT NULL,
    "rolePair" TEXT COLLATE "C" NOT NULL,
    "gauges" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "HistoryInterval_pkey" PRIMARY KEY ("sessionId","measure","intervalMs","at","rolePair")
);

-- CreateTable
CREATE TABLE "KnownPath" (
    "sourceLss" TEXT COLLATE "C" NOT NULL,
    "targetLss" TEXT COLLATE "C" NOT NULL,
    "ports" TEXT COLLATE "C" NOT NULL,
    "automatic" BOOLEAN NOT NULL,

    CONSTRAINT "KnownPath_pkey" PRIMARY KEY ("sourceLss","targetLss")
);

-- CreateTable
CREATE TABLE "PortPairing" (
    "systems" TEXT COLLATE "C" NOT NULL,
    "first" TEXT COLLATE "C" NOT NULL,
    "second" TEXT COLLATE "C" NOT NULL,
    "ports" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "PortPairing_pkey" PRIMARY KEY ("systems")
);

-- CreateTable
CREATE TABLE "Setting" (
    "name" TEXT COLLATE "C" NOT NULL,
    "value" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Setting_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "User" (
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "passwordHash" TEXT COLLATE "C" NOT NULL,
    "lastSignInAt" TIMESTAMP(3),

    CONSTRAINT "User_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Group" (
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Group_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Membership" (
    "userKey" TEXT COLLATE "C" NOT NULL,
    "groupKey" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Membership_pkey" PRIMARY KEY ("userKey","groupKey")
);

-- CreateTable
CREATE TABLE "Authorization" (
    "type" TEXT COLLATE "C" NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "role" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "Authorization_pkey" PRIMARY KEY ("type","key")
);

-- CreateTable
CREATE TABLE "SessionGrant" (
    "type" TEXT COLLATE "C" NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "sessionId" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "SessionGrant_pkey" PRIMARY KEY ("type","key","sessionId")
);

-- CreateTable
CREATE TABLE "Login" (
    "id" TEXT COLLATE "C" NOT NULL,
    "userKey" TEXT COLLATE "C" NOT NULL,
    "lastActiveAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Login_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Event" (
    "id" SERIAL NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "severity" TEXT COLLATE "C" NOT NULL,
    "messageId" TEXT COLLATE "C" NOT NULL,
    "text" TEXT COLLATE "C" NOT NULL,
    "user" TEXT COLLATE "C",
    "address" TEXT COLLATE "C",
    "sessionId" TEXT COLLATE "C",
    "sessionName" TEXT COLLATE "C",

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TrustedCertificate" (
    "fingerprint" TEXT COLLATE "C" NOT NULL,
    "pem" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "TrustedCertificate_pkey" PRIMARY KEY ("fingerprint")
);

-- CreateTable
CREATE TABLE "OwnCertificate" (
    "use" TEXT COLLATE "C" NOT NULL,
    "chain" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "OwnCertificate_pkey" PRIMARY KEY ("use")
);

-- CreateTable
CREATE TABLE "CertificateRequest" (
    "use" TEXT COLLATE "C" NOT NULL,
    "pem" TEXT COLLATE "C" NOT NULL,
    "details" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,
    "madeAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "CertificateRequest_pkey" PRIMARY KEY ("use")
);

-- CreateTable
CREATE TABLE "Host" (
    "id" TEXT COLLATE "C" NOT NULL,
    "host" TEXT COLLATE "C" NOT NULL,
    "port" INTEGER NOT NULL,
    "username" TEXT COLLATE "C" NOT NULL,
    "secret" TEXT COLLATE "C" NOT NULL,
    "serverName" TEXT COLLATE "C",

    CONSTRAINT "Host_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ZosConnection" (
    "systemId" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "ZosConnection_pkey" PRIMARY KEY ("systemId")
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

-- AddForeignKey
ALTER TABLE "StorageSystem" ADD CONSTRAINT "StorageSystem_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Volume" ADD CONSTRAINT "Volume_systemId_fkey" FOREIGN KEY ("systemId") REFERENCES "StorageSystem"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CopySet" ADD CONSTRAINT "CopySet_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CommandRun" ADD CONSTRAINT "CommandRun_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "HistoryInterval" ADD CONSTRAINT "HistoryInterval_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_groupKey_fkey" FOREIGN KEY ("groupKey") REFERENCES "Group"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SessionGrant" ADD CONSTRAINT "SessionGrant_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Login" ADD CONSTRAINT "Login_userKey_fkey" FOREIGN KEY ("userKey") REFERENCES "User"("key") ON DELETE CASCADE ON UPDATE CASCADE;
