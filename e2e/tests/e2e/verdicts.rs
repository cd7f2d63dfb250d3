//! `keystead validate` and the API server must agree on every manifest, and on the field to blame.

use std::fs;

use anyhow::Result;
use keystead_e2e::{Cluster, ControlPlane, checkout, keystead, run, run_with_input};

/// What the licences and providers of the table refer to.
const SURROUNDINGS: &str = "
{apiVersion: keystead.dev/v1alpha1, kind: Workspace, metadata: {name: w}, spec: {}}
---
{apiVersion: keystead.dev/v1alpha1, kind: Module, metadata: {name: m}, spec: {}}
";

#[tokio::test]
async fn validate_gives_the_api_servers_verdict() -> Result<()> {
    let control_plane = ControlPlane::start(&[]).await?;
    let cluster = Cluster::connect(control_plane.kubeconfig())?;
    cluster.install_keystead().await?;
    let folder = tempfile::tempdir()?;
    let surroundings = folder.path().join("surroundings.yaml");
    fs::write(&surroundings, SURROUNDINGS)?;

    let mut disagreements = Vec::new();
    let rows = include_str!("verdicts.txt").lines().filter(|row| !row.is_empty() && !row.starts_with('#'));
    for row in rows {
        let [expected, kind, spec] = row.splitn(3, '|').map(str::trim).collect::<Vec<_>>()[..] else { panic!("{row}") };
        let (spec, metadata) = spec.split_once(" || ").unwrap_or((spec, "{name: it}"));
        let manifest = format!("apiVersion: keystead.dev/v1alpha1\nkind: {kind}\nmetadata: {metadata}\nspec: {spec}\n");
        let mut validate = keystead()?;
        validate.arg("validate").arg(&surroundings).arg("-");
        let create = cluster.command(&["create", "--dry-run=server", "--namespace=keystead", "--filename=-"])?;
        let verdicts = tokio::join!(run_with_input(validate, &manifest), run_with_input(create, &manifest));

        for (judge, verdict) in [("validate", verdicts.0), ("the API server", verdicts.1)] {
            let agrees = match &verdict {
                Ok(_) => expected == "ok",
                Err(refusal) => expected != "ok" && format!("{refusal:#}").contains(expected),
            };
            disagreements.extend((!agrees).then(|| format!("{row}\n  {judge}: {verdict:?}")));
        }
    }
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));

    // What kubectl prints can be read back.
    let examples = checkout("manifests/examples");
    cluster.kubectl(&["apply", "--filename", &examples.to_string_lossy()]).await?;
    for format in ["yaml", "json"] {
        let export = folder.path().join(format!("export.{format}"));
        let arguments = ["get", "keystead", "--all-namespaces", "--show-managed-fields", "--output", format];
        fs::write(&export, cluster.kubectl(&arguments).await?)?;
        let mut validate = keystead()?;
        validate.arg("validate").arg(export);
        assert!(run(validate).await?.starts_with("11 resources are valid"));
    }
    Ok(())
}
