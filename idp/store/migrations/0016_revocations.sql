-- A token carries its client's generation, and is refused once that has risen. No reference to `clients`: the row
-- outlives a deleted client, so that its tokens do not come back with the next client of that id.
CREATE TABLE client_revocations (
    client_id text PRIMARY KEY,
    generation bigint NOT NULL
);
CALL announce_changes('client_revocations', 'clients', 'client_id');

-- Whoever may change clients may revoke their tokens, before operator-role.sql is run again too.
DO $$ DECLARE holder regrole; BEGIN
    FOR holder IN
        SELECT DISTINCT acl.grantee FROM pg_class c, aclexplode(c.relacl) acl
        WHERE c.oid = 'clients'::regclass AND acl.privilege_type = 'UPDATE' AND acl.grantee NOT IN (0, c.relowner)
    LOOP
        EXECUTE format('GRANT SELECT, INSERT, UPDATE ON client_revocations TO %s', holder);
        EXECUTE format('GRANT UPDATE (revoked_at) ON authorizations TO %s', holder);
    END LOOP;
END $$;

-- The session's `authenticated_at` as its last password change left it. What was approved earlier gets no tokens.
ALTER TABLE sessions ADD renewed_at timestamptz;

-- Of the built-in client's chains: whoever has the session's cookie is given this one. Earlier releases give out any.
ALTER TABLE authorizations ADD for_cookie boolean NOT NULL DEFAULT true;
