-- CreateTable
CREATE TABLE "ReadBack" (
    "operationId" UUID NOT NULL,

    CONSTRAINT "ReadBack_pkey" PRIMARY KEY ("operationId")
);
