.DEFAULT_GOAL := help
.PHONY: help run check test lint tools test-needs lint-needs generate record-interface cluster build bench bench-access bench-operator

# Two installers must not run at once.
.NOTPARALLEL:

# Runs a command with everything that scripts/install fetched on its PATH.
WITH_TOOLS := scripts/with-tools
KEYSTEAD := $(or $(CARGO_TARGET_DIR),target)/debug/keystead
# The benchmarks have no tests, and `make lint` compiles them.
TESTED := --locked --workspace --exclude keystead-bench
RELEASE := $(or $(CARGO_TARGET_DIR),target)/release

# An end-to-end test runs an API server of its own, so one test for each core is too many for a large machine.
export RUST_TEST_THREADS ?= 4

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-17s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

run: ## Run Keystead on the example manifests, with a private PostgreSQL
	@scripts/install cc postgres
	cargo run --locked --bin keystead -- dev --manifests manifests/examples

check: build ## Run the tests that need no cluster and no browser; ARGS="refresh" picks some
	@scripts/install curl openssl xmlsec postgres
	$(WITH_TOOLS) scripts/with-postgres cargo test $(TESTED) --exclude keystead-e2e --no-fail-fast $(ARGS)

test: test-needs tools build ## Run every test; ARGS="--test e2e rotation" picks some
	$(WITH_TOOLS) scripts/with-postgres cargo test $(TESTED) --no-fail-fast $(ARGS)

test-needs:
	@scripts/install cc curl openssl chromium nats xmlsec faketime keycloak postgres node-packages python-packages schemathesis key-services promtool

lint: lint-needs ## Check the formatting and lints of every language, and the dependencies' licences
	$(WITH_TOOLS) scripts/lint

lint-needs:
	@scripts/install cc rust-linters go node-packages linters cargo-deny actionlint

.PHONY: fuzz
fuzz: ## Fuzz each parser for FUZZ_SECONDS (20); ARGS="manifest jwt" picks some
	@scripts/install cc
	scripts/fuzz $(ARGS)

tools: ## Fetch or build kube-apiserver, etcd, kubectl, helm and the other Go programs that the tests run
	@scripts/build-tools
	@scripts/build-nats

generate: ## Rewrite the generated files
	@scripts/install cc postgres
	$(WITH_TOOLS) scripts/with-postgres scripts/prepare-queries
	@$(MAKE) --no-print-directory build
	$(KEYSTEAD) crds > crds/keystead.yaml
	$(dir $(KEYSTEAD))examples/event_docs docs
	$(KEYSTEAD) settings > docs/settings.md
	@scripts/build-tools helm
	scripts/render-manifests

record-interface: build ## At a release, add its routes, fields, flags and values to those that must stay
	@scripts/install postgres
	$(WITH_TOOLS) scripts/with-postgres $(dir $(KEYSTEAD))examples/record_interface

cluster: build ## Run a local control plane with the operator and the IdP, and print its KUBECONFIG
	@scripts/build-tools kube-apiserver etcd kubectl
	@scripts/install postgres
	$(WITH_TOOLS) scripts/with-postgres $(dir $(KEYSTEAD))examples/cluster

bench: ## Measure Keystead beside its peers, and rewrite docs/performance.md; ARGS="keystead hydra" only prints some
	@scripts/install cc postgres node-packages keycloak
	@scripts/build-tools hydra
	cargo build --locked --release --bin keystead --bin bench
	KEYSTEAD_BIN=$(abspath $(RELEASE))/keystead taskset --cpu-list 1 \
		$(WITH_TOOLS) scripts/with-postgres --durable $(RELEASE)/bench $(ARGS)

bench-access: ## Measure the access context in a release build; ARGS="2000 5000" uses fewer requests and nodes
	@scripts/install cc postgres
	cargo build --locked --release --bin keystead --bin bench_access
	KEYSTEAD_BIN=$(abspath $(RELEASE))/keystead $(WITH_TOOLS) scripts/with-postgres $(RELEASE)/bench_access $(ARGS)

bench-operator: ## Measure a release build of the operator; ARGS="100 500" uses fewer clients
	@scripts/build-tools kube-apiserver etcd kubectl
	@scripts/install cc postgres
	cargo build --locked --release --bin keystead --bin bench_operator
	KEYSTEAD_BIN=$(abspath $(RELEASE))/keystead $(WITH_TOOLS) scripts/with-postgres $(RELEASE)/bench_operator $(ARGS)

.PHONY: dist e2e-kind
PROFILE := release
dist: ## Pack a release archive into target/dist; PROFILE=dev packs the debug binary
	@scripts/install cc
	cargo build --locked --profile $(PROFILE) --bin keystead
	@scripts/dist $(subst /debug/,/$(PROFILE:dev=debug)/,$(KEYSTEAD)) $(or $(CARGO_TARGET_DIR),target)/dist

e2e-kind: build ## Build the image, install the chart on a kind cluster, and run the scenarios; needs Docker and kind
	@scripts/build-tools kubectl helm
	@scripts/install chromium node-packages
	scripts/e2e-kind

# With the tests, so that features resolve as they do for `cargo test` and dependencies are compiled once.
build:
	@scripts/install cc
	cargo build $(TESTED) --bins --examples --tests
