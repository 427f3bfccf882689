-- What a command still reads when the kept state holds the many small records.
CREATE INDEX events_sparse ON tuos.events (position)
    WHERE trading_day IS NULL AND type <> 'statement' AND type <> 'payment' AND type <> 'payout'
        AND type <> 'other-charge' AND type <> 'standing-offer';

-- One node's offers, for checking a revision while others wait.
CREATE INDEX events_offers ON tuos.events (subject, trading_day)
    WHERE type IN ('offer', 'standing-offer', 'withdrawal');
