name: Installers

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: windows, runner: windows-latest }
          - { name: macos, runner: macos-latest }
          # A bundle runs on the C library that it was built with, and on later ones.
          - { name: linux, runner: ubuntu-22.04 }
    env:
      # Code under review is never signed.
      SIGN_WINDOWS: ${{ github.event_name != 'pull_request' && secrets.WINDOWS_CERTIFICATE != '' }}
      SIGN_MACOS: ${{ github.event_name != 'pull_request' && secrets.MACOS_CERTIFICATE != '' }}
      NOTARISE: ${{ secrets.APPLE_ID != '' }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install the locked packages
        run: python -m pip install --require-hashes -r requirements.lock

      - name: Install Qt's libraries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends fonts-noto-core libdbus-1-3 libegl1 libfontconfig1 \
            libgl1 libglib2.0-0 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 \
            libxcb-render-util0 libxcb-shape0 libxcb-xkb1 libxkbcommon-x11-0 xauth xvfb
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress

      - name: Test what differs between systems
        run: >-
          python -m pytest tests/installer tests/engine/files/test_atomic.py tests/engine/cli/test_streams.py
          tests/demospin_gui/test_file_requests.py

      - name: Load the Windows certificate
        if: runner.os == 'Windows' && env.SIGN_WINDOWS == 'true'
        shell: pwsh
        env:
          CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
          PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
        run: |
          $file = Join-Path $env:RUNNER_TEMP certificate.pfx
          [IO.File]::WriteAllBytes($file, [Convert]::FromBase64String($env:CERTIFICATE))
          $password = ConvertTo-SecureString $env:PASSWORD -AsPlainText -Force
          $loaded = Import-PfxCertificate -FilePath $file -CertStoreLocation Cert:\CurrentUser\My -Password $password
          Remove-Item $file
          $own = $loaded | Where-Object HasPrivateKey | Select-Object -First 1
          "DEMOSPIN_SIGNING_IDENTITY=$($own.Thumbprint)" >> $env:GITHUB_ENV
      - name: Load the Apple certificate
        if: runner.os == 'macOS' && env.SIGN_MACOS == 'true'
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
          APPLE_APP_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
        run: |
          keychain="$RUNNER_TEMP/signing.keychain-db"
          key=$(openssl rand -hex 24)
          security create-keychain -p "$key" "$keychain"
          security set-keychain-settings -lut 7200 "$keychain"
          security unlock-keychain -p "$key" "$keychain"
          security list-keychains -d user -s "$keychain" login.keychain-db
          echo "$CERTIFICATE" | base64 --decode > "$RUNNER_TEMP/certificate.p12"
          security import "$RUNNER_TEMP/certificate.p12" -k "$keychain" -P "$PASSWORD" -T /usr/bin/codesign
          rm "$RUNNER_TEMP/certificate.p12"
          security set-key-partition-list -S apple-tool:,apple: -k "$key" "$keychain" > /dev/null
          identity=$(security find-identity -v -p codesigning "$keychain" | awk '/Developer ID Application/ { print $2; exit }')
          : "${identity:?The certificate is not a valid Developer ID Application one.}"
          echo "DEMOSPIN_SIGNING_IDENTITY=$identity" >> "$GITHUB_ENV"
          if [ "$NOTARISE" = true ]; then
            xcrun notarytool store-credentials demospin --keychain "$keychain" \
              --apple-id "$APPLE_ID" --team-id "$APPLE_TEAM_ID" --password "$APPLE_APP_PASSWORD"
            printf '%s\n' DEMOSPIN_NOTARY_PROFILE=demospin "DEMOSPIN_NOTARY_KEYCHAIN=$keychain" >> "$GITHUB_ENV"
          fi

      - name: Build and self-test
        run: python -m installer --out dist

      - name: Install, self-test and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: ./installer/try_windows.ps1 (Get-Item dist/*-setup.exe).FullName
      - name: Copy out of the image and self-test
        if: runner.os == 'macOS'
        run: |
          app="$RUNNER_TEMP/Aplicações do João/DEMOSPIN.app"
          hdiutil attach dist/*.dmg -nobrowse -readonly -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/DEMOSPIN.app" "$app"
          hdiutil detach "$RUNNER_TEMP/image" -force
          plutil -lint "$app/Contents/Info.plist"
          codesign --verify --deep --strict "$app"
          if [ -n "$DEMOSPIN_NOTARY_PROFILE" ]; then spctl --assess --type execute "$app"; fi
          "$app/Contents/MacOS/demospin" --self-test
          "$app/Contents/MacOS/demospin" report --out "$RUNNER_TEMP/relatório.pdf"
      - name: Unpack and self-test on a screen
        if: runner.os == 'Linux'
        run: |
          folder="$RUNNER_TEMP/Programas do João"
          mkdir "$folder"
          tar -xzf dist/*.tar.gz -C "$folder"
          xvfb-run -a "$folder/DEMOSPIN/demospin" --self-test

      - uses: actions/upload-artifact@v4
        with:
          name: demospin-${{ matrix.name }}
          path: |
            dist/*-setup.exe
            dist/*.dmg
            dist/*.tar.gz
          if-no-files-found: error
          compression-level: 0
