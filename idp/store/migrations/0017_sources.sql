-- `provider_ids` lists the providers that a credential came through. Revoking any of them ends it.
ALTER TABLE sessions ADD provider_ids text[] NOT NULL DEFAULT '{}';
ALTER TABLE api_keys ADD provider_ids text[] NOT NULL DEFAULT '{}';
ALTER TABLE devices ADD provider_ids text[] NOT NULL DEFAULT '{}';
ALTER TABLE clients ADD provider_ids text[] NOT NULL DEFAULT '{}';
-- Of the session in which the user connected the identity, unlike `provider_id`, which the link leads to.
ALTER TABLE identities ADD provider_ids text[] NOT NULL DEFAULT '{}';
ALTER TABLE pending_sign_ins ADD source jsonb NOT NULL DEFAULT '{}';

CREATE INDEX sessions_by_source ON sessions USING gin (provider_ids) WHERE provider_ids <> '{}';
CREATE INDEX api_keys_by_source ON api_keys USING gin (provider_ids) WHERE provider_ids <> '{}';
CREATE INDEX devices_by_source ON devices USING gin (provider_ids) WHERE provider_ids <> '{}';
CREATE INDEX clients_by_source ON clients USING gin (provider_ids) WHERE provider_ids <> '{}';
CREATE INDEX identities_by_source ON identities USING gin (provider_ids) WHERE provider_ids <> '{}';

ALTER TABLE providers
    -- A sign-in that began under another count does not finish.
    ADD revocations integer NOT NULL DEFAULT 0,
    -- The last value of the annotation keystead.dev/revoke that was answered.
    ADD revoked_for text;

-- The part of a provider's revocation that touches tables which the operator's role cannot read. It ends logins under
-- way, keys and links, and returns the keys and links with the sessions and devices that the caller must still end.
--
-- A session, key or device from before `provider_ids` names no provider. It counts if it may have come through this one.
CREATE FUNCTION withdraw_credentials(provider text, moment timestamptz)
RETURNS TABLE (credential text, id text, user_id text, workspace_id text, key_kind text)
LANGUAGE plpgsql SECURITY DEFINER AS $$
#variable_conflict use_column
DECLARE
    caller text := coalesce(nullif(current_setting('role'), 'none'), session_user);
    workspace text;
    link identities;
BEGIN
    -- Checked here rather than by a grant, so that a role which was set up for an earlier release needs no new one.
    IF NOT has_table_privilege(caller, 'providers', 'UPDATE') THEN
        RAISE insufficient_privilege USING MESSAGE = 'permission denied: revoking a provider needs UPDATE on providers';
    END IF;
    SELECT p.workspace_id INTO STRICT workspace FROM providers p WHERE p.id = provider;

    DELETE FROM tickets WHERE data ->> 'providerId' = provider AND spent_at IS NULL;
    DELETE FROM pending_sign_ins
    WHERE source -> 'providerIds' ? provider OR (confined_to = workspace AND NOT source ? 'providerIds');

    RETURN QUERY
    SELECT 'session', s.id, s.user_id, s.confined_to, NULL FROM sessions s
    WHERE s.provider_ids <> '{}' AND s.provider_ids @> ARRAY[provider] AND s.ended_at IS NULL
    UNION ALL
    SELECT 'session', s.id, s.user_id, s.confined_to, NULL FROM sessions s
    WHERE s.provider_ids = '{}' AND s.confined_to = workspace AND s.ended_at IS NULL
    UNION ALL
    SELECT 'session', s.id, s.user_id, s.confined_to, NULL FROM sessions s
    WHERE workspace IS NULL AND s.provider_ids = '{}' AND s.confined_to IS NULL AND 'fed' = ANY(s.amr)
      AND s.ended_at IS NULL AND s.user_id IN (SELECT i.user_id FROM identities i WHERE i.provider_id = provider)
    UNION ALL
    SELECT 'device', d.id, d.user_id, d.workspace_id, NULL FROM devices d
    WHERE d.provider_ids <> '{}' AND d.provider_ids @> ARRAY[provider] AND d.revoked_at IS NULL
    UNION ALL
    SELECT 'device', d.id, d.user_id, d.workspace_id, NULL FROM devices d
    WHERE d.provider_ids = '{}' AND d.workspace_id = workspace AND d.revoked_at IS NULL AND EXISTS (
        SELECT FROM device_sessions b JOIN sessions s ON s.id = b.session_id
        WHERE b.device_id = d.id AND s.provider_ids = '{}' AND s.confined_to = workspace);

    RETURN QUERY
    UPDATE api_keys k SET revoked_at = moment WHERE k.revoked_at IS NULL AND k.id = ANY(ARRAY(
        SELECT id FROM api_keys WHERE provider_ids <> '{}' AND provider_ids @> ARRAY[provider]
        UNION ALL
        SELECT id FROM api_keys WHERE provider_ids = '{}' AND 'fed' = ANY(amr) AND workspace_id = workspace
        UNION ALL
        SELECT id FROM api_keys WHERE workspace IS NULL AND provider_ids = '{}' AND 'fed' = ANY(amr)
          AND user_id IN (SELECT i.user_id FROM identities i WHERE i.provider_id = provider)))
    RETURNING 'key'::text, k.id, k.user_id, k.workspace_id, k.kind;

    FOR link IN DELETE FROM identities WHERE provider_ids <> '{}' AND provider_ids @> ARRAY[provider] RETURNING * LOOP
        IF link.workspace_id IS NOT NULL THEN
            -- As for any link that ends: its next login is no first one, and its groups go.
            INSERT INTO barred_identities (workspace_id, fingerprint)
            VALUES (link.workspace_id, identity_fingerprint(link.issuer, link.subject)) ON CONFLICT DO NOTHING;
            UPDATE members m SET groups = ARRAY(SELECT unnest(m.groups) EXCEPT SELECT unnest(link.groups) ORDER BY 1)
            WHERE m.workspace_id = link.workspace_id AND m.user_id = link.user_id;
        END IF;
        RETURN QUERY SELECT 'link', link.provider_id, link.user_id, link.workspace_id, NULL;
    END LOOP;
END $$;

DO $$ BEGIN
    EXECUTE format('ALTER FUNCTION withdraw_credentials(text, timestamptz) SET search_path = %I, pg_temp', current_schema());
END $$;
