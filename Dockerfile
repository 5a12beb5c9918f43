FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY . .
# Prisma's command and TypeScript are optional peers of its client, and would double the image.
RUN node scripts/build.mjs && npm prune --omit=dev --omit=optional --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/migrations migrations
COPY --from=build /app/dist dist
RUN ln -s /app/dist/cli/main.js /usr/local/bin/fiwi && install -d -o node -g node /data
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000 FIWI_DATA_DIR=/data
USER node
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4000/ready').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["fiwi"]
CMD ["serve"]
