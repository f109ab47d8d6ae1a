/// <reference types="vite/client" />

declare module 'virtual:plugins' {
  import type { Plugin, PluginManifest } from '@vcycle/core';

  const plugins: (PluginManifest & { name: string; load(): Promise<{ default: Plugin }> })[];
  export default plugins;
}
