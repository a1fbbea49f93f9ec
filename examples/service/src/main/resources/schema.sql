create table if not exists shop_product (
    id int primary key,
    name varchar(100) not null
);

create table if not exists shop_order (
    id bigint generated always as identity primary key,
    customer varchar not null,
    product int not null references shop_product,
    shipped boolean default false not null
);

create table if not exists shop_sales (
    product int primary key references shop_product,
    sold bigint default 0 not null,
    version bigint default 0 not null
);

insert into shop_product
select id, name from (values (1, 'Loom'), (2, 'Shuttle'), (3, 'Spindle')) as stock (id, name)
where not exists (select 1 from shop_product);

insert into shop_sales (product)
select id from shop_product where id not in (select product from shop_sales);
