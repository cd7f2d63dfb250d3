//! Events about the module catalogue and licences.

use crate::licensing::LicenseState;

events! {
    /// A module entered the catalogue.
    "license.module.created" => ModuleCreated about code {
        code: String,
    }

    /// A module changed, or left the catalogue.
    "license.module.updated" => ModuleUpdated about code {
        code: String,
        retired: bool,
    }

    /// A module was licensed at a node.
    "license.assignment.created" => AssignmentCreated about assignment_id {
        assignment_id: String,
        workspace_id: String,
        node_id: String,
        module_code: String,
        state: LicenseState,
    }

    /// An assignment's state changed, or it was withdrawn or put back in force.
    "license.assignment.status_changed" => AssignmentStatusChanged about assignment_id {
        assignment_id: String,
        workspace_id: String,
        state: LicenseState,
        withdrawn: bool,
    }

    /// An assignment's scope, dates or limits changed.
    "license.assignment.constraints_updated" => AssignmentConstraintsUpdated about assignment_id {
        assignment_id: String,
        workspace_id: String,
    }

    /// A seat was claimed or released.
    "license.seat_changed" => SeatChanged about assignment_id {
        assignment_id: String,
        workspace_id: String,
        user_id: String,
        held: bool,
    }

    /// Usage was counted.
    "license.usage_reported" => UsageReported about assignment_id {
        assignment_id: String,
        workspace_id: String,
        metric: String,
        quantity: u64,
    }

    /// Usage went past its limit, or a limit was lowered below what is used.
    "license.breached" => LicenseBreached about assignment_id {
        assignment_id: String,
        workspace_id: String,
        module_code: String,
        /// `seats`, or the name of what is counted.
        limit: String,
        allowed: u64,
        used: u64,
    }
}
