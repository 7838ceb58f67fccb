-- CreateTable
CREATE TABLE "Restore" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "takenAt" TIMESTAMPTZ(3) NOT NULL,
    "restoredAt" TIMESTAMPTZ(3) NOT NULL,
    "lastOperation" INTEGER NOT NULL,
    "resumedAt" TIMESTAMPTZ(3),
    "nextInvoice" INTEGER NOT NULL DEFAULT 1,
    "nextCreditNote" INTEGER NOT NULL DEFAULT 1,
    "nextBatch" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "Restore_pkey" PRIMARY KEY ("id")
);
