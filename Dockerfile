FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/optionsbok \
    && /opt/optionsbok/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim-bookworm
# The fonts are for holders' names in Chinese, Japanese and Korean, which Typst's own fonts lack.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --home-dir /data optionsbok \
    && install --directory --owner optionsbok --group optionsbok --mode 700 /data
COPY --from=build /opt/optionsbok /opt/optionsbok
ENV PATH=/opt/optionsbok/bin:$PATH \
    OPTIONSBOK_HOME=/data \
    PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
# The start period allows for a backup and a migration.
HEALTHCHECK --interval=15s --timeout=15s --start-period=10m \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/health/web/'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["optionsbok", "serve", "--host", "0.0.0.0"]
