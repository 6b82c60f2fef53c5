CREATE TABLE IF NOT EXISTS fixture_counts1 (
  id bytea PRIMARY KEY,
  total bigint NOT NULL,
  expires bigint NOT NULL
);
CREATE INDEX IF NOT EXISTS fixture_counts1_expires ON fixture_counts1 (expires);
INSERT INTO fixture_counts1 VALUES ('\x6c697665', 5000000000, 32503680000000), ('\x6c617465', 7, 1700000000000), ('\x6e6f6e65', -3, 0);
