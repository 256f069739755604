export default { server: { proxy: { '/upload': 'http://127.0.0.1:5173' }, port: 5174 } };
