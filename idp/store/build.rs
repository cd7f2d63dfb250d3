fn main() {
    println!("cargo::rerun-if-changed=migrations");
    println!("cargo::rerun-if-changed=.sqlx");
    // A stray DATABASE_URL must not decide what queries are checked against; `scripts/prepare-queries` opts out.
    println!("cargo::rerun-if-env-changed=KEYSTEAD_PREPARE_QUERIES");
    if std::env::var_os("KEYSTEAD_PREPARE_QUERIES").is_none() {
        println!("cargo::rustc-env=SQLX_OFFLINE=true");
    }
}
