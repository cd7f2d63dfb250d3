FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/usr/local/cargo/registry --mount=type=cache,target=/source/target \
    cargo build --locked --release --package keystead && cp target/release/keystead /keystead

# Of the same Debian release as the builder. It has the C library and the root certificates, and no shell.
FROM gcr.io/distroless/cc-debian12:nonroot
COPY --from=build /keystead /usr/local/bin/keystead
COPY LICENSE /usr/share/doc/keystead/LICENSE
# A number, so that the kubelet can check runAsNonRoot.
USER 65532:65532
EXPOSE 8082 9082 9083
ENTRYPOINT ["/usr/local/bin/keystead"]
CMD ["serve"]
