//! Events about devices.

use crate::clock::Timestamp;

events! {
    /// A user registered a device, which proved that it holds its key.
    "device.registered" => DeviceRegistered about device_id {
        device_id: String,
        user_id: String,
        workspace_id: Option<String>,
    }

    /// A session was bound to a device, and ends when the device is revoked.
    "device.session_bound" => DeviceSessionBound about device_id {
        device_id: String,
        user_id: String,
        workspace_id: Option<String>,
        session_id: String,
    }

    /// An admin gave a device their trust, or took it back.
    "device.trust_changed" => DeviceTrustChanged about device_id {
        device_id: String,
        user_id: String,
        workspace_id: Option<String>,
        trusted: bool,
    }

    /// A device got an offline binding certificate.
    "device.bound_for_offline" => DeviceBoundForOffline about device_id {
        device_id: String,
        user_id: String,
        workspace_id: Option<String>,
        /// The certificate's serial number, in hexadecimal.
        serial: String,
        expires_at: Timestamp,
    }

    /// A device was revoked, with its sessions and certificates.
    "device.revoked" => DeviceRevoked about device_id {
        device_id: String,
        user_id: String,
        workspace_id: Option<String>,
        /// `revoked`, `workspace_closed` or `provider_revoked`.
        reason: String,
    }
}
