ALTER TABLE identities
    -- How the link came about. Null where an earlier release made it and nothing tells.
    ADD origin text CHECK (origin IN ('sign_up', 'address', 'user', 'broker')),
    -- Set by a reset of the password or the factors, until the user confirms the link again.
    ADD suspended_at timestamptz;

UPDATE identities i SET origin = CASE
    WHEN i.created_at = u.created_at THEN 'sign_up'
    WHEN EXISTS (SELECT FROM broker_users b
                 WHERE (b.provider_id, b.issuer, b.subject) = (i.provider_id, i.issuer, i.subject)) THEN 'broker'
    WHEN EXISTS (SELECT FROM stand_in_accounts a WHERE a.workspace_id = i.workspace_id AND a.user_id = u.id) THEN 'address'
    -- A workspace's provider never joined an account outside the workspace's domains by itself.
    WHEN i.workspace_id IS NOT NULL
        AND NOT EXISTS (SELECT FROM workspace_domains d
                        WHERE d.workspace_id = i.workspace_id AND d.domain = split_part(u.email, '@', 2))
        AND NOT EXISTS (SELECT FROM events e
                        WHERE e.subject = u.id AND e.name = 'user.email_changed' AND e.occurred_at >= i.created_at)
        THEN 'user'
    END
FROM users u WHERE u.id = i.user_id;

-- All that a removed member was known by, so that no provider of the workspace takes them for a newcomer. It outlives
-- an erasure, so it holds hashes.
CREATE TABLE removed_members (
    workspace_id text NOT NULL REFERENCES workspaces ON DELETE CASCADE,
    fingerprint bytea NOT NULL,
    user_id text REFERENCES users ON DELETE SET NULL,
    PRIMARY KEY (workspace_id, fingerprint)
);
CREATE INDEX ON removed_members (user_id);
CALL isolate_by_workspace('removed_members');

-- An issuer is never empty, so these two differ from every identity's.
CREATE FUNCTION address_fingerprint(email text) RETURNS bytea LANGUAGE sql STABLE STRICT
RETURN identity_fingerprint('', 'address:' || email);
CREATE FUNCTION account_fingerprint(user_id text) RETURNS bytea LANGUAGE sql STABLE STRICT
RETURN identity_fingerprint('', 'account:' || user_id);

CREATE FUNCTION member_fingerprints(workspace text, member text) RETURNS SETOF bytea LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT unnest(ARRAY[account_fingerprint(id), address_fingerprint(email)]) FROM users
    WHERE id = member AND erased_at IS NULL
    UNION SELECT identity_fingerprint(issuer, subject) FROM identities WHERE workspace_id = workspace AND user_id = member
    UNION SELECT address_fingerprint(email) FROM identities
    WHERE workspace_id = workspace AND user_id = member AND email IS NOT NULL
    UNION SELECT address_fingerprint(email) FROM scim_users
    WHERE workspace_id = workspace AND user_id = member AND email IS NOT NULL;
END;

-- A trigger, since the API, Git, SCIM and the inbox all add and remove members. An erasure is no removal.
CREATE FUNCTION track_removals() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        DELETE FROM removed_members WHERE workspace_id = NEW.workspace_id AND user_id = NEW.user_id;
    ELSIF EXISTS (SELECT FROM users WHERE id = OLD.user_id)
        AND EXISTS (SELECT FROM workspaces WHERE id = OLD.workspace_id AND status <> 'terminated') THEN
        INSERT INTO removed_members
        SELECT OLD.workspace_id, known, OLD.user_id FROM member_fingerprints(OLD.workspace_id, OLD.user_id) known
        ON CONFLICT DO NOTHING;
        -- Only an invitation that is made after the removal may undo it.
        DELETE FROM member_invitations WHERE group_id = OLD.workspace_id AND email IN (
            SELECT email FROM identities WHERE workspace_id = OLD.workspace_id AND user_id = OLD.user_id AND email_verified);
    END IF;
    RETURN NULL;
END $$;
REVOKE EXECUTE ON FUNCTION track_removals FROM PUBLIC;
DO $$ BEGIN
    EXECUTE format('ALTER FUNCTION track_removals() SET search_path = %I, pg_temp', current_schema());
END $$;

CREATE TRIGGER track_removals AFTER INSERT OR DELETE ON members FOR EACH ROW EXECUTE FUNCTION track_removals();

-- Earlier removals, as far as links and the audit log tell of them.
INSERT INTO removed_members
SELECT former.workspace_id, known, former.user_id
FROM (SELECT workspace_id, user_id FROM identities
      UNION SELECT data ->> 'workspaceId', data ->> 'userId' FROM events WHERE name = 'workspace.member_changed') former
JOIN workspaces w ON w.id = former.workspace_id AND w.status <> 'terminated'
JOIN users u ON u.id = former.user_id
CROSS JOIN member_fingerprints(former.workspace_id, former.user_id) known
WHERE NOT EXISTS (SELECT FROM members m WHERE m.workspace_id = former.workspace_id AND m.user_id = former.user_id)
ON CONFLICT DO NOTHING;
