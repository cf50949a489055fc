# The image holds the program and a few empty folders. Build the program first:
#
#   CGO_ENABLED=0 GOOS=linux go build -o deploy/geores ./cmd/geores
#   docker build -t geores deploy

# A new volume takes its owner from the folder on which it is mounted, and
# WORKDIR is the way to make a folder without a shell.
FROM scratch AS folders
WORKDIR /folders/tmp
WORKDIR /folders/data
WORKDIR /folders/profile
WORKDIR /folders/cluster/coordinator-1
WORKDIR /folders/cluster/coordinator-2
WORKDIR /folders/cluster/coordinator-3
WORKDIR /folders/cluster/worker
WORKDIR /folders/cluster/client
WORKDIR /folders/cluster/admin

FROM scratch
COPY --from=folders --chown=65532:65532 /folders /
COPY geores /bin/geores
USER 65532:65532
ENTRYPOINT ["/bin/geores"]
CMD ["--help"]
