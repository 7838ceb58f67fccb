-- CreateTable
CREATE TABLE "RegistryTiming" (
    "connectionId" UUID NOT NULL,
    "call" TEXT NOT NULL,
    "withinMs" INTEGER NOT NULL,
    "count" BIGINT NOT NULL,
    "seconds" DOUBLE PRECISION NOT NULL,
    "answeredAt" TIMESTAMPTZ(3),

    CONSTRAINT "RegistryTiming_pkey" PRIMARY KEY ("connectionId","call","withinMs")
);

-- CreateTable
CREATE TABLE "RegistryError" (
    "connectionId" UUID NOT NULL,
    "faultId" TEXT NOT NULL,
    "count" BIGINT NOT NULL,
    "message" TEXT NOT NULL,
    "severeAt" TIMESTAMPTZ(3),

    CONSTRAINT "RegistryError_pkey" PRIMARY KEY ("connectionId","faultId")
);

-- CreateTable
CREATE TABLE "Alert" (
    "key" TEXT NOT NULL,
    "toldAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Alert_pkey" PRIMARY KEY ("key")
);
