//! What needs no cluster.

use anyhow::{Context, Result};
use keystead_e2e::{checkout, helm, run, run_with_input, tool};

const VALUES: [&str; 2] = ["--values=values.yaml", "--values=ci/everything.yaml"];

async fn render(arguments: &[&str]) -> Result<String> {
    run(helm(&[&["template", "keystead", ".", "--namespace=identity"], arguments].concat())?).await
}

#[tokio::test]
async fn helm_lint_and_kube_linter_pass() -> Result<()> {
    for values in VALUES {
        run(helm(&["lint", "--strict", ".", values])?).await?;
        let mut linter = tool("kube-linter")?;
        linter.args(["lint", "--fail-if-no-objects-found", "-"]);
        run_with_input(linter, &render(&[values]).await?).await?;
    }
    Ok(())
}

#[tokio::test]
async fn rendering_is_deterministic_and_holds_no_secret() -> Result<()> {
    for values in VALUES {
        let first = render(&[values]).await?;
        assert_eq!(first, render(&[values]).await?);
        assert!(!first.contains("\nkind: Secret"));
    }
    Ok(())
}

#[tokio::test]
async fn settings_and_routes_follow_the_values() -> Result<()> {
    let rendered = render(&[VALUES[1], "--set-json=idp.settings.KEYSTEAD_SESSION_MAX_CONCURRENT=2000000"]).await?;
    for expected in [
        r#"value: "2000000""#,
        r#"value: "10.0.0.0/8,fd00::/8""#,
        "name: KEYSTEAD_NATS_URL_FILE",
        r#"host: "example.com""#,
        r#"path: "/.well-known/oauth-authorization-server/id""#,
        r#"path: {type: PathPrefix, value: "/id"}"#,
        r#"keystead_operator_leader{namespace="identity"}"#,
    ] {
        assert!(rendered.contains(expected), "no {expected} in:\n{rendered}");
    }
    assert!(!rendered.contains(r#"namespace="keystead""#));
    Ok(())
}

#[tokio::test]
async fn only_the_operator_gets_the_restricted_database_role() -> Result<()> {
    let roles = "--set=database.type=existing,database.existing.secret=owner,database.existing.operatorSecret=limited";
    for (component, secret, migrates) in [("idp", "owner", true), ("operator", "limited", false)] {
        let rendered = render(&[roles, &format!("--show-only=templates/{component}/deployment.yaml")]).await?;
        assert!(rendered.contains(&format!("name: {secret:?}")), "{rendered}");
        assert_eq!(rendered.contains("KEYSTEAD_NO_MIGRATE"), !migrates);
    }
    Ok(())
}

#[tokio::test]
async fn wrong_values_are_refused_by_name() -> Result<()> {
    for (wrong, said) in [
        ("issuer=http://id.example.com", "/issuer"),
        ("idp.replica=3", "'replica' not allowed"),
        ("ingress.enabled=true", "set issuer"),
        ("issuer=https://id.example.com,httpRoute.enabled=true", "name a Gateway"),
        ("database.type=existing", "set database.existing.secret"),
        ("database.existing.secret=mine", "set database.type"),
        ("settings.KEYSTEAD_MASTER_KEY=plain", "the chart sets KEYSTEAD_MASTER_KEY"),
    ] {
        let error = render(&["--set", wrong]).await.err().with_context(|| format!("{wrong} was accepted"))?;
        assert!(error.to_string().contains(said), "{error}");
    }
    Ok(())
}

#[tokio::test]
async fn the_values_in_the_gitops_set_ups_and_the_manual_fit_the_chart() -> Result<()> {
    let read = |path| std::fs::read_to_string(checkout(path));
    let mut samples = Vec::new();
    for (path, field) in
        [("manifests/argo-cd/keystead.yaml", "valuesObject:\n"), ("manifests/flux/keystead.yaml", "  values:\n")]
    {
        let file = read(path)?;
        let mut lines = file.split_once(field).context("no values")?.1.lines().peekable();
        let indent: String = lines.peek().context("no values")?.chars().take_while(|c| *c == ' ').collect();
        samples.push(lines.map_while(|line| line.strip_prefix(&indent)).collect::<Vec<_>>().join("\n"));
    }
    for page in [read("docs/install.md")?, read("docs/monitoring.md")?] {
        let blocks = page.split("```yaml\n# values.yaml\n").skip(1).filter_map(|rest| rest.split("```").next());
        samples.extend(blocks.map(str::to_owned));
    }
    assert!(samples.len() > 3);
    for sample in samples {
        run_with_input(helm(&["template", ".", "--values=-"])?, &sample).await.context(sample)?;
    }
    Ok(())
}

#[test]
fn the_chart_has_the_version_of_the_binary() -> Result<()> {
    let chart = std::fs::read_to_string(checkout("charts/keystead/Chart.yaml"))?;
    assert!(chart.contains(concat!("\nappVersion: ", env!("CARGO_PKG_VERSION"), "\n")), "{chart}");
    Ok(())
}
