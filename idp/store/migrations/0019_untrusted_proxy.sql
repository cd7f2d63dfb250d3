-- The last peer that forwarded a request without being in KEYSTEAD_TRUSTED_PROXIES, for `doctor` and the console.
CREATE TABLE untrusted_proxy (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    address text NOT NULL,
    seen_at timestamptz NOT NULL
);
