-- CreateTable
CREATE TABLE "Routine" (
    "name" TEXT NOT NULL,
    "ranFor" TEXT,
    "ranAt" TIMESTAMPTZ(3),
    "failure" TEXT,

    CONSTRAINT "Routine_pkey" PRIMARY KEY ("name")
);

-- CreateIndex
CREATE INDEX "Operation_state_background_position_idx" ON "Operation"("state", "background", "position");
