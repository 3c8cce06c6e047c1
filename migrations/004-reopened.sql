-- An order that was done and is asked for more waits from then, not from its arrival.
ALTER TABLE orders ADD COLUMN reopenedAt INTEGER;
