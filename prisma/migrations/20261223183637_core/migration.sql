-- CreateTable
CREATE TABLE "CoreCost" (
    "connectionId" UUID NOT NULL,
    "transactionId" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "line" JSONB,

    CONSTRAINT "CoreCost_pkey" PRIMARY KEY ("connectionId","transactionId")
);

-- CreateTable
CREATE TABLE "CoreHost" (
    "connectionId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "handle" TEXT NOT NULL,

    CONSTRAINT "CoreHost_pkey" PRIMARY KEY ("connectionId","name","address")
);

-- CreateTable
CREATE TABLE "CoreMail" (
    "id" SERIAL NOT NULL,
    "connectionId" UUID NOT NULL,
    "text" TEXT NOT NULL,

    CONSTRAINT "CoreMail_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "CoreCost_connectionId_at_idx" ON "CoreCost"("connectionId", "at");
