use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Algorithm, Duration, validation::Format};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct AccessTokenSpec {
    /// The APIs that the token is for: its `aud`. Defaults to the client's own id.
    #[schemars(length(max = 32), transform = Format::Audience)]
    pub audiences: Vec<String>,
    /// Leaves `aud` out, where the namespace policy allows it. Defaults to false.
    pub omit_audience: bool,
    /// How long a token lives. Defaults to 15m.
    #[schemars(transform = Format::PositiveDuration)]
    pub lifetime: Option<Duration>,
    /// The algorithm that signs the client's tokens. Defaults to RS256 if there is such a key, else to that of the
    /// oldest SigningKey.
    pub algorithm: Option<Algorithm>,
    /// `Tenancy` (the default) adds the user's role, status and workspace or agency; `Identity` leaves them out.
    pub claims: Option<TokenClaims>,
    /// The token's `typ` header: `at+jwt` (the default), or `JWT` for verifiers that refuse it.
    #[serde(rename = "type")]
    pub type_: Option<TokenType>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum TokenClaims {
    Tenancy,
    Identity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum TokenType {
    #[serde(rename = "at+jwt")]
    AtJwt,
    #[serde(rename = "JWT")]
    Jwt,
}

impl AccessTokenSpec {
    pub fn lifetime(&self) -> Duration {
        self.lifetime.unwrap_or(Duration::from_minutes(15))
    }

    pub fn claims(&self) -> TokenClaims {
        self.claims.unwrap_or(TokenClaims::Tenancy)
    }

    pub fn type_(&self) -> TokenType {
        self.type_.unwrap_or(TokenType::AtJwt)
    }
}
