CREATE TABLE IF NOT EXISTS fixture_v1 (
  id bytea PRIMARY KEY,
  data bytea NOT NULL,
  expires bigint NOT NULL
);
CREATE INDEX IF NOT EXISTS fixture_v1_expires ON fixture_v1 (expires);
INSERT INTO fixture_v1 VALUES ('\x6c697665', '\x0100ff', 32503680000000), ('\x6c617465', '\x02', 1700000000000);
