FROM python:3.11-slim AS build
COPY pyproject.toml constraints.txt README.md LICENSE /source/
COPY checker /source/checker
COPY ospfweb /source/ospfweb
COPY templates /source/templates
RUN python -m venv /opt/ospfweb \
    && /opt/ospfweb/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[collector]"

FROM python:3.11-slim
COPY --from=build /opt/ospfweb /opt/ospfweb
# The collector asks OpenSSH how to reach each router.
RUN apt-get update && apt-get install -y --no-install-recommends openssh-client && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home ospfweb && install -d -o ospfweb -m 700 /data
USER ospfweb
WORKDIR /data
ENV PATH=/opt/ospfweb/bin:$PATH OSPFWEB_DATA_DIR=/data
RUN ospfweb compile
EXPOSE 8000
CMD ["ospfweb", "serve", "--host", "0.0.0.0"]
