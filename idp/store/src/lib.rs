//! Keystead's state in PostgreSQL.
