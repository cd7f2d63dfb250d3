# A patch for Argo CD's ConfigMap, which gives every Keystead resource a health status:
#   kubectl -n argocd patch configmap argocd-cm --patch-file manifests/argo-cd/health.yaml
# It replaces the key `resource.customizations`. If you have that key, add this entry to it instead.
apiVersion: v1
kind: ConfigMap
metadata:
  name: argocd-cm
data:
  resource.customizations: |
    "keystead.dev/*":
      health.lua: |
        local conditions = {}
        for _, condition in ipairs(obj.status and obj.status.conditions or {}) do
          conditions[condition.type] = condition
        end
        local function holds(name)
          return conditions[name] ~= nil and conditions[name].status == "True"
        end

        if holds("Suspended") then
          return {status = "Suspended", message = conditions.Suspended.message}
        end
        local ready = conditions.Ready
        if ready == nil or ready.observedGeneration ~= obj.metadata.generation then
          return {status = "Progressing", message = "Waiting for the operator"}
        end
        if holds("Ready") then
          return {status = "Healthy", message = ready.message}
        end
        -- A conflict lasts until someone removes one of the two claims.
        if holds("Stalled") or ready.reason == "Conflict" then
          return {status = "Degraded", message = ready.message}
        end
        return {status = "Progressing", message = ready.message}
