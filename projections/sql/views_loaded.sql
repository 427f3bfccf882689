-- The tables that are loaded on request, each behind a view that refuses to answer once the log has moved past it.

CREATE SCHEMA IF NOT EXISTS tuos_views;

CREATE TABLE IF NOT EXISTS tuos_views.loaded_parts (
    name        text NOT NULL,
    trading_day date,
    position    bigint NOT NULL,
    stands_at   timestamp NOT NULL,
    UNIQUE (name, trading_day)
);

CREATE TABLE IF NOT EXISTS tuos_views.loaded_prices (
    trading_day  date NOT NULL,
    interval_end timestamp NOT NULL,
    region       text NOT NULL,
    node         text NOT NULL,
    price        numeric NOT NULL,
    scheduled_mw numeric NOT NULL,
    flag         text NOT NULL,
    marginal     numeric NOT NULL,
    loss         numeric NOT NULL,
    congestion   numeric NOT NULL,
    publication  text NOT NULL,
    PRIMARY KEY (trading_day, node, interval_end)
);

CREATE TABLE IF NOT EXISTS tuos_views.loaded_readings (
    trading_day  date NOT NULL,
    node         text NOT NULL,
    interval_end timestamp NOT NULL,
    mwh          numeric NOT NULL,
    estimated    boolean NOT NULL,
    PRIMARY KEY (trading_day, node, interval_end)
);

CREATE TABLE IF NOT EXISTS tuos_views.loaded_contracts (
    trading_day    date NOT NULL,
    seller         text NOT NULL,
    buyer          text NOT NULL,
    reference_node text NOT NULL,
    interval_end   timestamp NOT NULL,
    mwh            numeric NOT NULL,
    seller_node    text,
    buyer_node     text,
    UNIQUE (trading_day, seller, buyer, interval_end, reference_node, seller_node, buyer_node)
);

CREATE TABLE IF NOT EXISTS tuos_views.loaded_balances (
    member           text PRIMARY KEY,
    owes             numeric NOT NULL,
    running_interest numeric,
    prepaid          numeric NOT NULL,
    owed             numeric NOT NULL
);

CREATE TABLE IF NOT EXISTS tuos_views.loaded_securities (
    security   text PRIMARY KEY,
    member     text NOT NULL,
    form       text NOT NULL,
    posted     numeric NOT NULL,
    value      numeric NOT NULL,
    valid_from date,
    valid_to   date,
    state      text NOT NULL
);

-- A day's rows rest on that day's events, and but for prices on the register too. The books rest on no trading day.
-- The program puts in the lists of types, from its catalogue of events.
CREATE OR REPLACE VIEW tuos_views.loaded AS
SELECT name, trading_day, position, stands_at,
       NOT EXISTS (SELECT FROM tuos.events e WHERE e.trading_day = p.trading_day AND e.position > p.position
                       AND e.type IN (:day_types) AND (name <> 'prices' OR e.type IN ('prices', 'withdrawal')))
       AND (name NOT IN ('readings', 'contracts') OR NOT EXISTS (
           SELECT FROM tuos.events e WHERE e.trading_day IS NULL AND e.type <> 'statement' AND e.position > p.position
               AND e.type IN (:register_types)))
       AND (trading_day IS NOT NULL OR NOT EXISTS (
           SELECT FROM tuos.events e WHERE e.trading_day IS NULL AND e.type <> 'statement' AND e.position > p.position
               AND e.type IN (:book_types))) AS is_current
FROM tuos_views.loaded_parts p;

CREATE OR REPLACE FUNCTION tuos_views.require_current(name text, is_current boolean) RETURNS boolean
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
    IF is_current IS NULL THEN
        RAISE EXCEPTION 'no period of % is loaded', name
            USING ERRCODE = 'object_not_in_prerequisite_state', HINT = 'Choose one with: tuos extract sql --period';
    ELSIF NOT is_current THEN
        RAISE EXCEPTION 'the % were loaded before an event that may change them', name
            USING ERRCODE = 'object_not_in_prerequisite_state', HINT = 'Bring them up to date with: tuos extract sql';
    END IF;
    RETURN true;
END $$;

CREATE OR REPLACE VIEW tuos_views.prices AS
SELECT * FROM tuos_views.loaded_prices
WHERE tuos_views.require_current('prices', (SELECT bool_and(is_current) FROM tuos_views.loaded WHERE name = 'prices'));

CREATE OR REPLACE VIEW tuos_views.readings AS
SELECT * FROM tuos_views.loaded_readings
WHERE tuos_views.require_current(
    'readings', (SELECT bool_and(is_current) FROM tuos_views.loaded WHERE name = 'readings'));

CREATE OR REPLACE VIEW tuos_views.contracts AS
SELECT * FROM tuos_views.loaded_contracts
WHERE tuos_views.require_current(
    'contracts', (SELECT bool_and(is_current) FROM tuos_views.loaded WHERE name = 'contracts'));

CREATE OR REPLACE VIEW tuos_views.balances AS
SELECT *, (SELECT stands_at FROM tuos_views.loaded WHERE name = 'balances') FROM tuos_views.loaded_balances
WHERE tuos_views.require_current(
    'balances', (SELECT bool_and(is_current) FROM tuos_views.loaded WHERE name = 'balances'));

CREATE OR REPLACE VIEW tuos_views.securities AS
SELECT *, (SELECT stands_at FROM tuos_views.loaded WHERE name = 'securities') FROM tuos_views.loaded_securities
WHERE tuos_views.require_current(
    'securities', (SELECT bool_and(is_current) FROM tuos_views.loaded WHERE name = 'securities'));

DO $$
BEGIN
    IF to_regrole('tuos_auditor') IS NOT NULL THEN
        GRANT SELECT ON ALL TABLES IN SCHEMA tuos_views TO tuos_auditor;
    END IF;
END $$;
