-- CreateTable
CREATE TABLE "StagedKey" (
    "connectionId" UUID NOT NULL,
    "sealedCredentials" TEXT NOT NULL,

    CONSTRAINT "StagedKey_pkey" PRIMARY KEY ("connectionId")
);

-- CreateTable
CREATE TABLE "ConnectionCheck" (
    "connectionId" UUID NOT NULL,
    "checkedAt" TIMESTAMPTZ(3) NOT NULL,
    "downSince" TIMESTAMPTZ(3),
    "fault" JSONB,

    CONSTRAINT "ConnectionCheck_pkey" PRIMARY KEY ("connectionId")
);

-- CreateTable
CREATE TABLE "RegistrarAccount" (
    "connectionId" UUID NOT NULL,
    "record" JSONB NOT NULL,
    "observedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "RegistrarAccount_pkey" PRIMARY KEY ("connectionId")
);
