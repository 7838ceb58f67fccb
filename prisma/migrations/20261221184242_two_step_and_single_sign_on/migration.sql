-- CreateEnum
CREATE TYPE "AccountLinkPurpose" AS ENUM ('invitation', 'reset');

-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "passedCode" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "provenAt" TIMESTAMPTZ(3),
ADD COLUMN     "sealedTotpDraft" TEXT,
ADD COLUMN     "viaSso" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "User" ADD COLUMN     "recoveryHashes" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "sealedTotp" TEXT,
ADD COLUMN     "ssoIssuer" TEXT,
ADD COLUMN     "ssoSubject" TEXT,
ADD COLUMN     "totpStep" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "AccessPolicy" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "requireTwoStep" BOOLEAN NOT NULL DEFAULT false,
    "sealedProvider" TEXT,

    CONSTRAINT "AccessPolicy_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AccountLink" (
    "tokenHash" TEXT NOT NULL,
    "userId" UUID NOT NULL,
    "purpose" "AccountLinkPurpose" NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "AccountLink_pkey" PRIMARY KEY ("tokenHash")
);

-- CreateIndex
CREATE INDEX "AccountLink_userId_idx" ON "AccountLink"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "User_ssoIssuer_ssoSubject_key" ON "User"("ssoIssuer", "ssoSubject");

-- AddForeignKey
ALTER TABLE "AccountLink" ADD CONSTRAINT "AccountLink_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;
