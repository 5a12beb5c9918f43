-- Attempts that ended with a silent worker. One that was handed back in good order is not among them.
ALTER TABLE job ADD lost_attempts integer NOT NULL DEFAULT 0;

-- Counts submissions, which is the clock by which waiting jobs age.
CREATE SEQUENCE job_turn AS integer MAXVALUE 2000000000 CYCLE;
