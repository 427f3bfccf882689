-- Read models for auditors. They hold nothing that is not in the log, so the schema can be dropped and rebuilt.
-- Run on the schema of an earlier release, this only adds to it, so that views and grants built on it survive.

CREATE SCHEMA IF NOT EXISTS tuos_views;

CREATE TABLE IF NOT EXISTS tuos_views.runs (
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

CREATE TABLE IF NOT EXISTS tuos_views.lines (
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
CREATE INDEX IF NOT EXISTS lines_run_account_idx ON tuos_views.lines (run, account);

CREATE TABLE IF NOT EXISTS tuos_views.dispute_steps (
    position        bigint PRIMARY KEY,
    dispute         text NOT NULL,
    step            text NOT NULL,
    run             text NOT NULL,
    account         text NOT NULL,
    taken           timestamp NOT NULL,
    reason          text,
    override_reason text
);

CREATE TABLE IF NOT EXISTS tuos_views.cash (
    position  bigint PRIMARY KEY,
    kind      text NOT NULL,
    member    text,
    run       text,
    reference text,
    amount    numeric,
    taken     timestamp NOT NULL
);

CREATE TABLE IF NOT EXISTS tuos_views.notices (
    position bigint PRIMARY KEY,
    member   text NOT NULL,
    kind     text NOT NULL,
    about    text,
    amount   numeric,
    issued   timestamp NOT NULL,
    due      timestamp
);

CREATE TABLE IF NOT EXISTS tuos_views.acts (
    position    bigint PRIMARY KEY,
    kind        text NOT NULL,
    member      text NOT NULL,
    run         text,
    reference   text,
    amount      numeric,
    taken       timestamp NOT NULL,
    reason      text,
    calculation integer NOT NULL
);

CREATE TABLE IF NOT EXISTS tuos_views.withdrawals (
    position bigint PRIMARY KEY,
    event    bigint NOT NULL,
    type     text NOT NULL,
    subject  text NOT NULL,
    taken    timestamp NOT NULL,
    reason   text
);

CREATE TABLE IF NOT EXISTS tuos_views.opening_entries (
    position bigint NOT NULL,
    type     text NOT NULL,
    period   text,
    account  text,
    member   text,
    item     text NOT NULL,
    mwh      numeric,
    amount   numeric NOT NULL,
    memo     boolean NOT NULL
);

CREATE OR REPLACE VIEW tuos_views.openings AS
SELECT position, type, period, account, member, item, mwh, amount, memo
FROM (SELECT *, max(position) OVER (PARTITION BY type, period) AS latest FROM tuos_views.opening_entries) entries
WHERE position = latest;

CREATE OR REPLACE VIEW tuos_views.disputes AS
SELECT DISTINCT ON (dispute) dispute, run, account, step AS state, taken AS since,
       min(taken) OVER (PARTITION BY dispute) AS opened,
       first_value(reason) OVER (PARTITION BY dispute ORDER BY position) AS complaint
FROM tuos_views.dispute_steps
ORDER BY dispute, position DESC;

CREATE OR REPLACE VIEW tuos_views.events AS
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
