-- Mailings come by the thousand, and only the outbox reads them.
DROP INDEX tuos.events_sparse;
CREATE INDEX events_sparse ON tuos.events (position)
    WHERE trading_day IS NULL AND type <> 'statement' AND type <> 'payment' AND type <> 'payout'
        AND type <> 'other-charge' AND type <> 'standing-offer' AND type <> 'mailing';
CREATE INDEX events_mailings ON tuos.events (subject) WHERE type IN ('mailing', 'attachment');

-- Who imported or uploaded what.
CREATE INDEX events_imports ON tuos.events (position) INCLUDE (actor) WHERE position = batch AND source_name <> '';
