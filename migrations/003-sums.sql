-- With these, the history's sums are made from the indexes alone, without reading each job's plate or copy's layout.

DROP INDEX jobsByEnd;
CREATE INDEX jobsByEnd ON jobs (endedAt, startedAt, printerId, state, usedSeconds, usedGrams, cost);
CREATE INDEX sharesOfJob ON copies (jobId, partId, share);
