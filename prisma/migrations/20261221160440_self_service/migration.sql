-- CreateEnum
CREATE TYPE "MailState" AS ENUM ('queued', 'sent', 'failed', 'dropped');

-- AlterTable
ALTER TABLE "Customer" ADD COLUMN     "selfService" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "PublicSite" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "name" TEXT NOT NULL DEFAULT '',
    "colour" TEXT NOT NULL DEFAULT '#0b6b4d',
    "logo" BYTEA,
    "logoType" TEXT,
    "logoHash" TEXT,
    "supportEmail" TEXT NOT NULL DEFAULT '',
    "transfersNeedApproval" BOOLEAN NOT NULL DEFAULT false,
    "reminderDays" INTEGER[] DEFAULT ARRAY[30, 7]::INTEGER[],
    "remindEveryone" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "PublicSite_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Terms" (
    "version" INTEGER NOT NULL,
    "text" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Terms_pkey" PRIMARY KEY ("version")
);

-- CreateTable
CREATE TABLE "Mail" (
    "id" UUID NOT NULL,
    "key" TEXT,
    "recipient" TEXT NOT NULL,
    "sealedLetter" TEXT,
    "state" "MailState" NOT NULL DEFAULT 'queued',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3),
    "failure" TEXT,
    "queuedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Mail_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SignInLink" (
    "tokenHash" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "SignInLink_pkey" PRIMARY KEY ("tokenHash")
);

-- CreateTable
CREATE TABLE "RegistrantSession" (
    "tokenHash" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "RegistrantSession_pkey" PRIMARY KEY ("tokenHash")
);

-- CreateTable
CREATE TABLE "RegistrantChange" (
    "operationKey" TEXT NOT NULL,
    "domainId" UUID NOT NULL,
    "customerId" UUID NOT NULL,
    "askedBy" TEXT NOT NULL,
    "alsoTell" TEXT[],
    "headline" TEXT NOT NULL,
    "details" TEXT[],

    CONSTRAINT "RegistrantChange_pkey" PRIMARY KEY ("operationKey")
);

-- CreateTable
CREATE TABLE "Reminder" (
    "domainId" UUID NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "daysBefore" INTEGER NOT NULL,

    CONSTRAINT "Reminder_pkey" PRIMARY KEY ("domainId","expiresAt","daysBefore")
);

-- CreateIndex
CREATE UNIQUE INDEX "Mail_key_key" ON "Mail"("key");

-- CreateIndex
CREATE INDEX "Mail_state_dueAt_idx" ON "Mail"("state", "dueAt");

-- CreateIndex
CREATE INDEX "SignInLink_email_idx" ON "SignInLink"("email");

-- CreateIndex
CREATE INDEX "RegistrantSession_email_idx" ON "RegistrantSession"("email");

-- CreateIndex
CREATE INDEX "RegistrantChange_domainId_idx" ON "RegistrantChange"("domainId");

-- CreateIndex
CREATE INDEX "Reminder_expiresAt_idx" ON "Reminder"("expiresAt");
