import vue from '@vitejs/plugin-vue';

export default {
  plugins: [vue({ template: { compilerOptions: { isCustomElement: (tag) => tag.endsWith('load-progress') } } })],
  server: { proxy: { '/upload': 'http://127.0.0.1:5173' }, port: 5174 },
};
