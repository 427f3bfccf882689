-- Read models for auditors. They hold nothing that is not in the log, so the schema can be dropped and rebuilt.

DROP SCHEMA IF EXISTS tuos_views CASCADE;
CREATE SCHEMA tuos_views;

CREATE TABLE tuos_views.runs (
    position        bigint PRIMARY KEY,
    run             text NOT NULL UNIQUE,
    period          text NOT NULL,
    kind            text NOT NULL,
    issued          timestamp NOT NULL,
    due             timestamp NOT NULL,
    payout          date NOT NULL,
    log_position    bigint NOT NULL,
    root            text NOT NULL,
    rulebook        text NOT NULL,
    calculation     integer NOT NULL,
    dispute         text,
    reason          text,
    override_reason text,
    statements      integer NOT NULL
);

CREATE TABLE tuos_views.lines (
    position  bigint NOT NULL,
    run       text NOT NULL,
    statement text NOT NULL,
    account   text NOT NULL,
    member    text NOT NULL,
    charge    text NOT NULL,
    mwh       numeric,
    amount    numeric NOT NULL,
    memo      boolean NOT NULL DEFAULT false,
    PRIMARY KEY (position, charge, memo)
);
CREATE INDEX ON tuos_views.lines (run, account);

CREATE TABLE tuos_views.dispute_steps (
    position        bigint PRIMARY KEY,
    dispute         text NOT NULL,
    step            text NOT NULL,
    run             text NOT NULL,
    account         text NOT NULL,
    taken           timestamp NOT NULL,
    reason          text,
    override_reason text
);

CREATE TABLE tuos_views.cash (
    position  bigint PRIMARY KEY,
    kind      text NOT NULL,
    member    text,
    run       text,
    reference text,
    amount    numeric,
    taken     timestamp NOT NULL
);

CREATE TABLE tuos_views.notices (
    position bigint PRIMARY KEY,
    member   text NOT NULL,
    kind     text NOT NULL,
    about    text,
    amount   numeric,
    issued   timestamp NOT NULL,
    due      timestamp
);

CREATE VIEW tuos_views.disputes AS
SELECT DISTINCT ON (dispute) dispute, run, account, step AS state, taken AS since,
       min(taken) OVER (PARTITION BY dispute) AS opened,
       first_value(reason) OVER (PARTITION BY dispute ORDER BY position) AS complaint
FROM tuos_views.dispute_steps
ORDER BY dispute, position DESC;

CREATE VIEW tuos_views.events AS
SELECT position, batch, type, version, key, subject, trading_day,
       business_time AT TIME ZONE INTERVAL '+08:00' AS business_time,
       recorded_time AT TIME ZONE INTERVAL '+08:00' AS recorded_time,
       actor, reason, source_name, encode(source_sha256, 'hex') AS source_sha256,
       body::jsonb AS body, length(block) AS block_bytes, encode(leaf_hash, 'hex') AS leaf_hash
FROM tuos.events;

DO $$
BEGIN
    IF to_regrole('tuos_auditor') IS NOT NULL THEN
        GRANT USAGE ON SCHEMA tuos_views TO tuos_auditor;
        GRANT SELECT ON ALL TABLES IN SCHEMA tuos_views TO tuos_auditor;
    END IF;
END $$;
