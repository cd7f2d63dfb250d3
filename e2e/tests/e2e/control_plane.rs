//! What the other tests rely on.

use anyhow::Result;
use keystead_e2e::{Cluster, ControlPlane};

#[tokio::test]
async fn the_control_plane_gives_a_service_account_no_rights_of_its_own() -> Result<()> {
    let control_plane = ControlPlane::start(&[]).await?;
    let admin = Cluster::connect(control_plane.kubeconfig())?;
    admin.create_namespaces(&["shop"]).await?;
    admin.kubectl(&["create", "serviceaccount", "--namespace=shop", "nobody"]).await?;
    admin.kubectl(&["create", "secret", "generic", "--namespace=shop", "till", "--from-literal=pin=1234"]).await?;
    let token = admin.service_account_token("shop", "nobody", None).await?;
    let nobody = Cluster::connect(admin.kubeconfig_with_token(&token).await?)?;

    assert_eq!(admin.secret("shop", "till").await?["pin"], "1234");
    let refusal = nobody.secret("shop", "till").await.unwrap_err().to_string();
    assert!(refusal.contains(r#"User "system:serviceaccount:shop:nobody" cannot get"#), "{refusal}");
    Ok(())
}
