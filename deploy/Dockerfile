# The context is the repository's root. By default the image is compiled from
# the sources; --target prebuilt takes bin/archipel, and pulls nothing.

ARG GO_IMAGE=golang:1.26
# An OS with no architecture means the builder's own, so that the compiler is
# never emulated. The classic builder has no such variable, and needs a value.
ARG BUILDPLATFORM=linux

# The two images share no stage, and begin with COPY: otherwise the classic
# builder ignores --platform.
FROM scratch AS prebuilt
COPY bin/archipel /archipel
USER 65532:65532
EXPOSE 8080 7946/tcp 7946/udp
ENTRYPOINT ["/archipel"]

FROM --platform=$BUILDPLATFORM $GO_IMAGE AS compile
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETARCH
ARG VERSION
RUN CGO_ENABLED=0 GOARCH=$TARGETARCH go build -trimpath -ldflags "-s -w -X main.version=$VERSION" -o /archipel ./cmd/archipel

FROM scratch
COPY --from=compile /archipel /archipel
USER 65532:65532
EXPOSE 8080 7946/tcp 7946/udp
ENTRYPOINT ["/archipel"]
