FROM python:3.12-slim

RUN apt-get update \
 && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --create-home --uid 1000 subgrade \
 && install -d -o subgrade -g subgrade -m 700 /data /backups

COPY . /source
RUN pip install --no-cache-dir --constraint /source/requirements.txt /source && rm -rf /source

ENV SUBGRADE_DATA=/data SUBGRADE_BACKUPS=/backups PYTHONUNBUFFERED=1
USER subgrade
WORKDIR /data
EXPOSE 8000
CMD ["subgrade", "serve", "--host", "0.0.0.0", "--port", "8000"]
