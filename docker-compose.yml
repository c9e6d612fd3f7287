# The API and its database. Copy .env.example to .env, fill in the Clerk settings and FRONTEND_URL,
# then run `docker compose up --build`. To try Docket without a Clerk account, use `npm start`.
services:
  api:
    build: .
    env_file: .env
    environment:
      DATABASE_URL: postgres://docket:${POSTGRES_PASSWORD:-docket}@postgres:5432/docket
      HOST: 0.0.0.0
      PORT: 3001
    ports:
      - '${PORT:-3001}:3001'
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      test: ['CMD', 'wget', '-q', '-O', '/dev/null', 'http://127.0.0.1:3001/health']
      interval: 10s
      timeout: 5s
      start_period: 30s
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped

  # No port is published: only the API reaches it.
  postgres:
    image: postgres:18-alpine
    environment:
      POSTGRES_USER: docket
      # It goes into a URL above, so keep to letters and digits.
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-docket}
      POSTGRES_DB: docket
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that runs during the first set-up answers on the socket.
      test: ['CMD', 'pg_isready', '-h', '127.0.0.1', '-U', 'docket']
      interval: 2s
      timeout: 5s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
