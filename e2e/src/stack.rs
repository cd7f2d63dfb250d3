//! Keystead as it runs in production.

use anyhow::{Result, ensure};

use crate::{ATTACH_VARIABLE, Client, Cluster, ControlPlane, Database, Installation, Service, Verifier, eventually};

/// A key for tests that are not about keys.
pub const SIGNING_KEY: &str = "
apiVersion: keystead.dev/v1alpha1
kind: SigningKey
metadata: {name: default, namespace: keystead}
spec: {algorithm: RS256}
";

/// A control plane, a database, the operator and one replica of the IdP, which no other test uses meanwhile.
pub struct Stack {
    pub idp: Service,
    pub operator: Service,
    pub keystead: Installation,
    pub cluster: Cluster,
    pub control_plane: ControlPlane,
}

impl Stack {
    /// With default settings and [`SIGNING_KEY`], or else the installation that [`ATTACH_VARIABLE`] describes.
    pub async fn start() -> Result<Self> {
        if let Ok(description) = std::env::var(ATTACH_VARIABLE) {
            return Self::attach(&description).await;
        }
        let stack = Self::start_with(Installation::on(Database::migrated().await?)?, &[]).await?;
        stack.add_signing_key(SIGNING_KEY).await?;
        Ok(stack)
    }

    /// With the given settings and further flags for kube-apiserver, and no resources.
    pub async fn start_with(keystead: Installation, api_server_flags: &[&str]) -> Result<Self> {
        let control_plane = ControlPlane::with_crds(api_server_flags).await?;
        let cluster = Cluster::connect(control_plane.kubeconfig())?;
        cluster.install_roles().await?;
        let (idp, operator) = tokio::try_join!(keystead.serve(), keystead.operator(&cluster))?;
        Ok(Self { idp, operator, keystead, cluster, control_plane })
    }

    pub fn issuer(&self) -> &str {
        self.keystead.issuer()
    }

    /// Applies the first `SigningKey` and waits until the IdP publishes it.
    pub async fn add_signing_key(&self, manifest: &str) -> Result<()> {
        self.cluster.apply_ready(manifest).await?;
        eventually("the IdP publishes a key", async || {
            ensure!(!Verifier::load(&self.idp.url).await?.key_ids().is_empty(), "the JWKS is empty");
            Ok(())
        })
        .await
    }

    /// The client whose credentials are in the Secret `NAME-oauth`, once the IdP accepts them. For a client that
    /// authenticates with an assertion, that wait is left to the test, which alone can make one.
    pub async fn client(&self, namespace: &str, name: &str) -> Result<Client> {
        let object = format!("oauthclient/{name}");
        self.cluster.wait_ready(namespace, &object).await?;
        let secret = self.cluster.secret(namespace, &format!("{name}-oauth")).await?;
        let client = Client::from_secret(secret)?.at(&self.idp.url);
        if client.password.is_some() || self.cluster.get(namespace, &object).await?["spec"]["type"] == "Public" {
            client.wait_until_known().await?;
        }
        Ok(client)
    }
}
