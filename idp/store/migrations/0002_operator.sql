-- What the operator remembers about a resource besides its rows.
CREATE TABLE declarations (
    owner text PRIMARY KEY,
    -- The resource is gone, and its deletion rules kept its rows.
    kept boolean NOT NULL,
    record jsonb NOT NULL
);

-- What the operator remembers about one algorithm's keys. It outlives a renamed SigningKey.
CREATE TABLE key_rings (
    algorithm text PRIMARY KEY,
    owner text NOT NULL,
    kept boolean NOT NULL,
    -- Counts the operator's writes, to tell whether the database or the Secret is the newer copy.
    revision bigint NOT NULL,
    record jsonb NOT NULL
);

-- Lifetimes that clients had before an edit or deletion. A key must outlast the tokens that it signed under them.
CREATE TABLE former_token_lifetimes (
    seconds bigint PRIMARY KEY,
    ended_at timestamptz NOT NULL
);

CREATE FUNCTION token_lifetime(settings jsonb) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN coalesce(substring(settings #>> '{accessToken,lifetimeSeconds}' FROM '^[0-9]{1,12}$')::bigint, 900);

CREATE FUNCTION remember_token_lifetime() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' OR OLD.settings -> 'accessToken' IS DISTINCT FROM NEW.settings -> 'accessToken'
        OR OLD.settings -> 'grantTypes' IS DISTINCT FROM NEW.settings -> 'grantTypes' THEN
        INSERT INTO former_token_lifetimes VALUES (token_lifetime(OLD.settings), clock_timestamp())
        ON CONFLICT (seconds) DO UPDATE SET ended_at = excluded.ended_at;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER remember_token_lifetime AFTER UPDATE OR DELETE ON clients
FOR EACH ROW EXECUTE FUNCTION remember_token_lifetime();

CREATE INDEX ON assignments (owner);
