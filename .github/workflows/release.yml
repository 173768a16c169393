# Builds every package for a tag and attaches them to a draft release. It publishes to no registry.
name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    strategy:
      matrix:
        # The Linux binaries are static, so one runs with glibc and with musl.
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-musl, platform: linux-x64 }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl, platform: linux-arm64 }
          - { runner: macos-latest, target: x86_64-apple-darwin, platform: darwin-x64 }
          - { runner: macos-latest, target: aarch64-apple-darwin, platform: darwin-arm64 }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc, platform: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      PLATFORM: ${{ matrix.platform }}
      BINARY: huelint${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
        with:
          targets: ${{ matrix.target }}
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install -y musl-tools
          echo "CC_${TARGET//-/_}=musl-gcc" >> "$GITHUB_ENV"
          echo 'WHEEL_FLAGS=--compatibility manylinux2014 musllinux_1_1' >> "$GITHUB_ENV"
      - run: cargo build --profile dist --locked --target "$TARGET"
      - run: node packaging/npm/pack.mjs dist "$PLATFORM" "target/$TARGET/dist/$BINARY"
      - run: tar czf "dist/huelint-$PLATFORM.tar.gz" -C "target/$TARGET/dist" "$BINARY"
      - run: pipx run maturin build --profile dist --locked --target "$TARGET" --out ../../dist $WHEEL_FLAGS
        working-directory: packaging/python
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist
  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: npm ci --ignore-scripts --prefix tests/node
      - run: node packaging/npm/pack.mjs dist
      - name: Pack the tarball that holds every binary
        run: |
          binaries=()
          for archive in dist/huelint-*.tar.gz; do
            platform=$(basename "$archive" .tar.gz | cut -d- -f2,3)
            mkdir -p "binaries/$platform"
            binaries+=("$platform=binaries/$platform/$(tar xvzf "$archive" -C "binaries/$platform")")
          done
          node packaging/npm/pack.mjs dist --bundle "${binaries[@]}"
        shell: bash
      - run: npm ci && npm run package && cp ./*.vsix ../../dist
        working-directory: editors/vscode
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
