export default { server: { proxy: { '/upload': 'http://localhost:5173' }, port: 5174 } };
